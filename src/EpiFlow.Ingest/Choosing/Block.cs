using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Values;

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

    /// <summary>
    /// A series beside the best ones, such as a region's row under the ages, which is read only if a setting asks for it.
    /// </summary>
    OnRequest,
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

    /// <summary>Its one field is headed by the name of a place.</summary>
    public bool IsOfPlace { get; init; }

    /// <summary>A field's heading without the numbers of footnotes.</summary>
    public static string PlaceName(Field field) => field.Key.TrimEnd("0123456789, ".ToCharArray());

    public static IReadOnlyList<Block> In(Layout layout, SourceKind kind, ReadOptions options)
    {
        var named = options.Columns;
        if (named.Value.Count > 0)
        {
            var fields = named.Value.Select(layout.Panel.Named).OfType<Field>().ToList();
            return fields.Count == named.Value.Count ? [new Block(fields, IsWide: fields.Count > 1, Context: "")] : [];
        }

        var others = layout.Others.ToList();
        var byAge = layout.Group is null && kind != SourceKind.CareHomes ? AgeBlocks.Among(others) : [];
        var best = byAge.Count > 0 ? byAge : BestHeaded(others, kind);
        if (kind is SourceKind.CareHomes or SourceKind.Population)
        {
            return best;
        }

        var onRequest = others.Except(best.SelectMany(block => block.Fields))
            .Where(field => field.IsNumeric && (IsPlace(field) || CauseFilter.Mentions(field.Key, options.Cause)))
            .Select(field => new Block([field], IsWide: false, field.Context, HeadingMatch.OnRequest));
        return [.. best.Concat(onRequest).Select(block => block with { IsOfPlace = !block.IsWide && IsPlace(block.Fields[0]) })];

        bool IsPlace(Field field) => field.Key.Length > 0
            && Subjects.EventIn(field.Key) is null
            && (PlaceNames.IsKnown(PlaceName(field))
                || PlaceNames.Same(field.Key, options.Region ?? "")
                || (Vocabulary.ByPlace.IsMatch(Labels.Key(field.Context)) && !Vocabulary.Everyone.IsMatch(field.Key)));
    }

    /// <summary>A block for each single field of counts whose heading has the best match.</summary>
    private static List<Block> BestHeaded(List<Field> fields, SourceKind kind)
    {
        var blocks = fields
            .Where(field => field.IsNumeric && !IsIndex(field))
            .Where(field => !Vocabulary.NotACount.IsMatch(field.Key) && !Subjects.NamesAnother(field.Key, kind))
            .Select(field => new Block([field], IsWide: false, field.Context, MatchOf(field.Key, kind)))
            .ToList();
        if (blocks.Exists(block => !IsCode(block, fields)))
        {
            blocks.RemoveAll(block => IsCode(block, fields));
        }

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

    /// <summary>Whether its numbers stand for a place or a sex: by their heading, or by going one to one with a column of names.</summary>
    private static bool IsCode(Block block, List<Field> fields)
    {
        var field = block.Fields[0];
        var codes = field.DistinctCells.Length;
        return block.HeadingMatch >= HeadingMatch.Unrecognised
            && (Vocabulary.PlaceCode.IsMatch(field.Key)
                || (codes > 1 && 2 * codes <= field.Cells.Length && fields.Exists(names => !names.IsNumeric
                    && names.DistinctCells.Length == codes
                    && names.Keys.Zip(field.Keys).Distinct().Count() == codes)));
    }

    /// <summary>The row numbers that pandas and R write under no heading.</summary>
    private static bool IsIndex(Field field) =>
        field is { Key: "", Heading.Column: 0 } && field.Cells.DistinctBy(cell => cell.Text).Count() == field.Cells.Length;
}
