using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;

namespace EpiFlow.Ingest.Layouts;

/// <summary>A table with the part that each field plays, cut down to the entries that are of a period.</summary>
/// <param name="Panel">The table.</param>
/// <param name="Time">When each entry is; null for a population.</param>
/// <param name="Group">The field that gives each entry's age or cohort, in a long table.</param>
/// <param name="LastAge">The field of last ages, where <paramref name="Group"/> has only first ones.</param>
/// <param name="Entries">The entries that hold data.</param>
internal sealed record Layout(Panel Panel, TimeAxis? Time, Field? Group, Field? LastAge, IReadOnlyList<int> Entries)
{
    /// <summary>The entries whose period is unknown.</summary>
    public IReadOnlyList<int> Undated { get; init; } = [];

    /// <summary>The entries that add up other periods.</summary>
    public IReadOnlyList<int> Sums { get; init; } = [];

    /// <summary>The fields that are neither time nor group.</summary>
    public IEnumerable<Field> Others =>
        Panel.Fields.Where(other => other != Group && other != LastAge && Time?.All.Contains(other) != true);

    public static IEnumerable<Layout> On(Sheet sheet, SourceKind kind, ReadOptions options)
    {
        var named = options.Columns;
        sheet = MissingMarkers.Apply(sheet, options.Missing);
        if (kind == SourceKind.Population)
        {
            return new DownPanels(sheet, named, byAge: true).Find()
                .Select(panel => Grouped(panel, null, [.. Enumerable.Range(0, panel.Length)], named));
        }

        var across = new AcrossPanels(sheet, options).Find().ToList();
        var down = new DownPanels(sheet, named, byAge: false).Find()
            .Where(panel => !across.Exists(other => Encloses(other, panel.Fields[0].Cells[0].Row)))
            .Select(panel => Unpivot.YearsAcross(panel, options) ?? panel);
        return down.Concat(across).Select(panel => Timed(panel, named)).OfType<Layout>();

        static bool Encloses(Panel panel, int line) => line >= panel.Lines?.First && line <= panel.Lines?.Last;
    }

    /// <summary>A table of which every row is an entry.</summary>
    public static Layout Of(Panel panel, TimeAxis time, ColumnNames named) =>
        Grouped(panel, time, [.. Enumerable.Range(0, panel.Length)], named);

    private static Layout? Timed(Panel panel, ColumnNames named)
    {
        if (TimeAxis.Of(panel, named) is not { } time)
        {
            return null;
        }

        if (HasMergedPeriods(panel, time) || time is { HasDates: false, Year.Cells: [{ IsBlank: false }, { IsBlank: true }, ..] })
        {
            panel = WithDittosFilled(panel, time);
            time = TimeAxis.Of(panel, named) ?? time;
        }

        var periods = new PeriodEntries(panel, time, named);
        panel = panel with { Fault = RivalDates(panel.Sheet, time) ?? panel.Fault ?? periods.Fault };
        return Grouped(panel, time, periods.Entries, named) with { Undated = periods.Undated, Sums = periods.Sums };
    }

    private static InputException? RivalDates(Sheet sheet, TimeAxis time) => time.Rival is { Heading: var rival }
        ? sheet.Error(
            rival, $"both {time.Main.Heading.Quoted} and {rival.Quoted} hold dates. Choose with 'columns.date' (--column date=HEADING).")
        : null;

    /// <summary>
    /// A date that spans several labelled entries, as a merged cell or a pivot table writes it, is given only for the first.
    /// </summary>
    private static bool HasMergedPeriods(Panel panel, TimeAxis time)
    {
        var undated = Enumerable.Range(0, panel.Length).Where(entry => time.Main.Cells[entry].IsBlank).ToList();
        return AreMany(undated.Count)
            && !time.Main.Cells[0].IsBlank
            && panel.Fields.Any(field => !field.IsNumeric && AreMany(undated.Count(entry => !field.Cells[entry].IsBlank)));

        bool AreMany(int entries) => entries > panel.Length / 3.0;
    }

    private static Panel WithDittosFilled(Panel panel, TimeAxis time)
    {
        var labels = panel.Fields.Where(field => time.All.Contains(field) || !field.IsNumeric).ToList();
        var filled = DittoLabels.Fill(labels.ConvertAll(field => IsFilledAlways(field) ? DittoLabels.FilledDown(field) : field));
        var replacements = labels.Zip(filled).ToDictionary();
        return panel with { Fields = [.. panel.Fields.Select(field => replacements.GetValueOrDefault(field, field))] };

        bool IsFilledAlways(Field field) => field == time.Year || (time.All.Contains(field) && HasMergedPeriods(panel, time));
    }

    /// <summary>Where a file bands its ages twice over, the finer banding is taken.</summary>
    private static Layout Grouped(Panel panel, TimeAxis? time, IReadOnlyList<int> entries, ColumnNames named)
    {
        var others = panel.Fields.Except(time?.All ?? []).ToList();
        if (others.Find(field => Vocabulary.AgeFrom.IsMatch(field.Key)) is { } from
            && others.Find(field => Vocabulary.AgeTo.IsMatch(field.Key)) is { } to)
        {
            return new Layout(panel, time, from, to, entries);
        }

        // "Age 65" beside "Age 50-64" heads the counts of one age, although alone it could be "Age" with a footnote.
        var headedByAges = AgeHeadings.Among([.. others.Select(field => field.Heading)]).ConvertAll(index => others[index]);
        var ages = others.Except(headedByAges.Count > 1 ? headedByAges : [])
            .Where(field => Vocabulary.Age.IsMatch(field.Key) || (!field.IsNumeric && field.Mostly(AgeText.IsBand)));
        if (time is null && others is [{ Key: "" } bare, { Key: "" }] && NumberText.Integer(bare.Cells[0]) == 0)
        {
            ages = [bare];
        }

        var group = panel.Named(named.Age ?? named.Cohort)
            ?? ages.MaxBy(field => field.Cells.Select(cell => cell.Text).Distinct(StringComparer.OrdinalIgnoreCase).Count())
            ?? others.Find(field => Vocabulary.Cohort.IsMatch(field.Key) && field.Cells.Filled().Any());
        return new Layout(panel, time, group, null, entries);
    }
}
