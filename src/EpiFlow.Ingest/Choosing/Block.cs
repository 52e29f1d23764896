using EpiFlow.Ingest.Layouts;

namespace EpiFlow.Ingest.Choosing;

/// <summary>How well a heading matches the kind of source, best first.</summary>
internal enum HeadingMatch
{
    /// <summary>The user named it, it is an age band, or it is "Care home" and nothing more.</summary>
    Exact,

    MentionsCareHomes,
    NamesSubject,

    /// <summary>A word such as "count" or "value".</summary>
    PlainCount,

    Unrecognised,
    Unheaded,
}

/// <summary>The fields that together hold one table of counts.</summary>
/// <param name="Fields">One for each group where the table is wide, or else just one.</param>
/// <param name="IsWide">Whether the fields' headings are the groups.</param>
/// <param name="Context">The labels that they stand under.</param>
internal sealed record Block(IReadOnlyList<Field> Fields, bool IsWide, string Context, HeadingMatch HeadingMatch = HeadingMatch.Exact)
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
            return fields.Count == named.Value.Count ? [new Block(fields, IsWide: fields.Count > 1, Context: "")] : [];
        }

        var others = layout.Others.ToList();
        var byAge = layout.Group is null && kind != SourceKind.CareHomes ? AgeBlocks.Among(others) : [];
        return byAge.Count > 0 ? byAge : BestHeaded(others, kind);
    }

    /// <summary>A block for each single field of counts whose heading has the best match.</summary>
    private static List<Block> BestHeaded(List<Field> fields, SourceKind kind)
    {
        var blocks = fields
            .Where(field => field.IsNumeric && !IsIndex(field))
            .Where(field => !Vocabulary.NotACount.IsMatch(field.Key) && !Subjects.NamesAnother(field.Key, kind))
            .Select(field => new Block([field], IsWide: false, field.Context, MatchOf(field.Key, kind)))
            .ToList();
        var best = blocks.Select(block => block.HeadingMatch).DefaultIfEmpty().Min();
        return blocks.FindAll(block => block.HeadingMatch == best);
    }

    private static HeadingMatch MatchOf(string key, SourceKind kind) => key switch
    {
        _ when kind == SourceKind.CareHomes && Vocabulary.CareHomeAlone.IsMatch(key) => HeadingMatch.Exact,
        _ when kind == SourceKind.CareHomes && Vocabulary.CareHome.IsMatch(key) => HeadingMatch.MentionsCareHomes,
        _ when Subjects.NamesOwn(key, kind) => HeadingMatch.NamesSubject,

        // Beside a model's classes, N is the population.
        "n" when kind == SourceKind.Counts => HeadingMatch.Unrecognised,
        _ when Vocabulary.PlainCount.IsMatch(key) => HeadingMatch.PlainCount,
        "" => HeadingMatch.Unheaded,
        _ => HeadingMatch.Unrecognised,
    };

    /// <summary>The row numbers that pandas and R write under no heading.</summary>
    private static bool IsIndex(Field field) =>
        field is { Key: "", Heading.Column: 0 } && field.Cells.DistinctBy(cell => cell.Text).Count() == field.Cells.Length;
}
