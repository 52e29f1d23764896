using System.Text.RegularExpressions;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Counts;

/// <summary>The fields that together hold one table of counts.</summary>
/// <param name="Fields">One for each group where the table is wide, or else just one.</param>
/// <param name="IsWide">Whether the fields' headings are the groups.</param>
/// <param name="Context">The labels that they stand under.</param>
/// <param name="Rank">How surely the heading names what is wanted; 0 is surest.</param>
internal sealed partial record Block(IReadOnlyList<Field> Fields, bool IsWide, string Context, int Rank = 0)
{
    /// <summary>The file's own total of the fields.</summary>
    public Field? Total { get; init; }

    /// <summary>Those of unknown age, who are in the total but in no band.</summary>
    public Field? Unknown { get; init; }

    public static IReadOnlyList<Block> In(Layout layout, SourceKind kind, ColumnNames named)
    {
        if (named.Value.Count > 0)
        {
            var fields = named.Value.Select(layout.Panel.Named).OfType<Field>().ToList();
            return fields.Count == named.Value.Count ? [new Block(fields, fields.Count > 1, "")] : [];
        }

        var others = layout.Others.ToList();
        var blocks = layout.Group is null && kind != SourceKind.CareHomes ? ByAge(others) : [];
        return blocks.Count > 0 ? blocks : Single(others, kind);
    }

    /// <summary>Whether a label names one of the other things that EpiFlow reads, so that cases are never taken for deaths.</summary>
    public static bool NamesAnother(string key, SourceKind kind) =>
        kind != SourceKind.Counts && !Noun(kind).IsMatch(key)
            && (Deaths.IsMatch(key) || Cases.IsMatch(key) || key.Contains("population", StringComparison.Ordinal));

    private static Regex Noun(SourceKind kind) => kind switch { SourceKind.Cases => Cases, SourceKind.Population => People, _ => Deaths };

    private static List<Block> Single(List<Field> fields, SourceKind kind)
    {
        var blocks = fields.Where(field => field.IsNumeric && !Vocabulary.NotACount.IsMatch(field.Key) && !NamesAnother(field.Key, kind)
            && !IsIndex(field))
            .Select(field => new Block([field], false, field.Context, RankOf(field.Key))).ToList();
        var best = blocks.Select(block => block.Rank).DefaultIfEmpty().Min();
        return blocks.FindAll(block => block.Rank == best);

        int RankOf(string key) => kind == SourceKind.CareHomes && Vocabulary.CareHome.IsMatch(key) ? (CareHomeAlone.IsMatch(key) ? 0 : 1)
            : kind != SourceKind.Counts && Noun(kind).IsMatch(key) ? 2
            : Vocabulary.PlainCount.IsMatch(key) && (kind != SourceKind.Counts || key != "n") ? 3
            : key.Length > 0 ? 4
            : 5;
    }

    /// <summary>The row numbers that pandas and R write under no heading.</summary>
    private static bool IsIndex(Field field) =>
        field.Key.Length == 0 && field.Heading.Column == 0 && field.Cells.Select(cell => cell.Text).Distinct()
            .Count() == field.Cells.Length;

    /// <summary>Bands that repeat, as for persons, males and females, make a block under each subheading.</summary>
    private static List<Block> ByAge(List<Field> fields)
    {
        var ages = AgeHeadings.Among([.. fields.Select(field => field.Heading)]).Select(index => fields[index]).ToList();
        var repeats = ages.CountBy(field => AgeText.ReadOrRestore(field.Heading)!.Value)
            .Any(count => count.Value > 1 && count.Key.Form != AgeForm.Infant);
        var seen = new Dictionary<(string, string), int>();
        var contexts = Contexts(ages);
        var groups = ages.GroupBy(field => repeats ? (contexts[field], Turn(field)) : (contexts[ages[0]], 0)).ToList();
        var isOnlyWhole = groups.Count(group => Candidate.SexIn(Labels.Key(group.Key.Item1)) is null) == 1;
        var rest = fields.Except(ages).Where(field => field.IsNumeric).ToList();
        return [.. groups.Select(group => new Block([.. group], true, group.Key.Item1)
        {
            Total = Beside(group.Key.Item1, Vocabulary.Total),
            Unknown = Beside(group.Key.Item1, Vocabulary.UnknownAge),
        })];

        int Turn(Field field) => seen[(contexts[field], field.Key)] = seen.GetValueOrDefault((contexts[field], field.Key)) + 1;

        Field? Beside(string context, Regex heading)
        {
            var found = rest.FindAll(field => heading.IsMatch(field.Key));
            var mayBeAnywhere = isOnlyWhole && Candidate.SexIn(Labels.Key(context)) is null;
            return (groups.Count(group => group.Key.Item1 == context) == 1 ? found.Find(field => ContextOf(field) == context) : null)
                ?? found.Find(field => mayBeAnywhere && Candidate.SexIn(Labels.Key(ContextOf(field))) is null);
        }
    }

    /// <summary>
    /// What each band stands under, with what its own heading counts. A note between two bands that follow on starts no new table.
    /// </summary>
    private static Dictionary<Field, string> Contexts(List<Field> ages)
    {
        var contexts = ages.ToDictionary(field => field, field => $"{ContextOf(field)} {Counted(field.Key)}".Trim());
        foreach (var (before, field) in ages.Zip(ages.Skip(1)))
        {
            var follows = AgeText.ReadOrRestore(before.Heading)!.Value.Band.End == AgeText.ReadOrRestore(field.Heading)!.Value.Band.From;
            var sex = Candidate.SexIn(Labels.Key(contexts[field]));
            if (follows && (sex is null || sex == Candidate.SexIn(Labels.Key(contexts[before]))))
            {
                contexts[field] = contexts[before];
            }
        }

        return contexts;

        static string Counted(string key) => Deaths.IsMatch(key) ? "deaths" : Cases.IsMatch(key) ? "cases" : "";
    }

    private static string ContextOf(Field field) => Candidate.SexIn(field.Key) is { } sex ? $"{field.Context} {sex}".Trim() : field.Context;

    [GeneratedRegex("death|died|dead|fatalit|mortality|todesf|verstorben|décès|occurrences|registrations", Labels.OnKeys)]
    private static partial Regex Deaths { get; }

    [GeneratedRegex("case|positive|infection|fälle", Labels.OnKeys)]
    private static partial Regex Cases { get; }

    [GeneratedRegex(@"\bpop|persons|people|\bsize|residents|bevölkerung|einwohner", Labels.OnKeys)]
    private static partial Regex People { get; }

    [GeneratedRegex("^(care|nursing)[ -]?homes?" + Vocabulary.Tail, Labels.OnKeys)]
    private static partial Regex CareHomeAlone { get; }
}
