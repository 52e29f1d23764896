using System.Text.RegularExpressions;
using EpiFlow.Ingest.Choosing;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.LongTables;

/// <summary>The part that each column of a long table plays: as the settings name it, or as its heading and first rows show.</summary>
internal sealed class LongColumns
{
    public LongColumns(Sheet sample, SourceKind kind, ReadOptions options)
    {
        var named = options.Columns;
        Header = Headings.Find(MissingMarkers.Apply(sample, options.Missing), Required(options));
        Issued = Header.Named(named.AsOf);
        Filters = [.. options.Filters.Select(filter => new Filter(Header.Named(filter.Key)!, filter.Value))];
        Summed = [.. options.Sum.Select(heading => Header.Named(heading)!)];

        var given = named.All().Select(Header.Named).Concat(Summed).Append(Issued).OfType<Field>();
        var places = Header.Fields.Except(given).Where(PlaceHeadings.IsPlace).ToList();
        Place = Header.Named(named.Place) ?? (options.ByRegion ? PlaceHeadings.Codes(places) ?? throw Lacks("place", "places") : null);
        PlaceName = Header.Named(named.Name) ?? (Place is null ? null : PlaceHeadings.NamesOf(Place, places));
        RegionLabels = options.Region is null ? [] : Place is null ? places : [.. new[] { Place, PlaceName }.OfType<Field>()];

        var rest = Header with { Fields = [.. Header.Fields.Except([Issued, Place, PlaceName]).OfType<Field>()] };
        Time = (rest.Fields.Count > 0 ? TimeAxis.Of(rest, named) : null) ?? throw Lacks("date", "dates");
        var layout = Layout.Of(rest, Time, named);
        Group = layout.Group;
        LastAge = layout.LastAge;
        Counts = FindCounts(layout, kind, options);

        Field?[] used = [Issued, Place, PlaceName, Group, LastAge, .. Time.All, .. Summed, .. Counts.Fields];
        Constant = [.. Header.Fields.Except(used).OfType<Field>().Except(Filters.Select(filter => filter.Field)).Where(MustBeConstant)];

        bool MustBeConstant(Field field) => SeriesHeading.IsMatch(field.Key)
            || (Place is null && options.Region is null && Summed.Count == 0 && PlaceHeadings.IsPlace(field));
    }

    /// <summary>The headings, with the sample's cells under each.</summary>
    public Panel Header { get; }

    public Sheet Sheet => Header.Sheet;

    public Field? Issued { get; }

    public Field? Place { get; }

    public Field? PlaceName { get; }

    /// <summary>The columns in which the one region that was asked for may be named.</summary>
    public IReadOnlyList<Field> RegionLabels { get; }

    public TimeAxis Time { get; }

    /// <summary>The columns that give a row's period.</summary>
    public IReadOnlyList<Field> TimeFields => Time.HasDates && Time.All.Contains(Time.Main) ? [Time.Main] : Time.All;

    public Field? Group { get; }

    public Field? LastAge { get; }

    public Block Counts { get; }

    public IReadOnlyList<Filter> Filters { get; }

    public IReadOnlyList<Field> Summed { get; }

    /// <summary>Columns that tell one series from another, and so must have one value in all the rows that are read.</summary>
    public IReadOnlyList<Field> Constant { get; }

    /// <summary>Whether a blank period or label may stand for the one above it, so that no row can be read without those before.</summary>
    public bool HasDittoes => TimeFields.Concat(Filters.Select(filter => filter.Field)).Any(HasBlanks)
        || (RegionLabels.Count > 0 && RegionLabels.All(HasBlanks));

    /// <summary>Null where the first rows are not those of a long table with the columns that are needed.</summary>
    public static LongColumns? TryFind(Sheet sample, SourceKind kind, ReadOptions options)
    {
        try
        {
            return new LongColumns(sample, kind, options);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>The headings that the settings name.</summary>
    public static List<string> Required(ReadOptions options)
    {
        var named = options.Columns;
        string?[] headings = [named.Place, named.Name, named.AsOf, .. named.All(), .. options.Filters.Keys, .. options.Sum];
        return [.. headings.OfType<string>()];
    }

    private static bool HasBlanks(Field field) => 4 * field.Cells.Count(cell => cell.IsBlank) > field.Cells.Length;

    private Block FindCounts(Layout layout, SourceKind kind, ReadOptions options)
    {
        var blocks = Block.In(layout, kind, options)
            .Where(block => options.Columns.Value.Count > 0 || !(IsLabel(block.Fields[0]) || block.HeadingMatch == HeadingMatch.OnRequest))
            .ToList();
        if (blocks.Count > 1)
        {
            var headings = Labels.List(blocks.Select(block => block.Fields[0].Heading.Text));
            throw new InputException(
                Sheet.Position, $"the counts could be any of {headings}. Choose with 'columns.value' (--column value=HEADING).");
        }

        // The first rows may all be missing, and then only the heading shows where the counts are.
        var unfilled = layout.Others.Where(field => Vocabulary.PlainCount.IsMatch(field.Key) && field.Cells.All(NumberText.IsMissing));
        return unfilled.FirstOrDefault() is { } plain && options.Columns.Value.Count == 0 && !blocks.Exists(IsSurelyCounts)
            ? new Block([plain], IsWide: false, Context: "")
            : blocks.FirstOrDefault() ?? throw Lacks("value", "counts");

        static bool IsSurelyCounts(Block block) => block.HeadingMatch <= HeadingMatch.PlainCount;


        bool IsLabel(Field field) =>
            PlaceHeadings.IsPopulation(field) || Summed.Contains(field) || Filters.Any(each => each.Field == field);
    }

    private InputException Lacks(string role, string content) => new(
        Sheet.Position,
        $"no column of {content} was found among {Labels.List(Header.Fields.Select(field => field.Heading.Text))}. "
        + $"Name it with 'columns.{role}' (--column {role}=HEADING).");

    /// <summary>The heading of a column that tells one series from another.</summary>
    public static Regex SeriesHeading { get; } =
        Pattern.Of("^(target|metric|measure|series|variable|indicator|signal|cause( of death)?|basis|disease|pathogen|sex|gender)$");
}

/// <summary>Keeps the rows that have this value in a column.</summary>
internal sealed record Filter(Field Field, string Value);
