using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>
/// Recognises a table whose periods run across and whose rows are records: headed columns of labels, such as a province and a
/// country or a year and an age, and no subheadings. It is unpivoted. A table laid out as a report is left to <see cref="AcrossPanels"/>.
/// </summary>
internal sealed class RecordPanels(Sheet sheet, ReadOptions options)
{
    /// <summary>More numbered columns than there are days in a month can only be weeks.</summary>
    private const int MinUnnamedWeeks = 32;

    private const int MinNamedWeeks = 3;

    /// <summary>The column at which a row's bare week numbers begin, after a heading of years; -1 if it is not such a row.</summary>
    public int FirstBareWeek(int row)
    {
        var cells = sheet.Rows[row];
        var first = Array.FindIndex(cells, NumberText.IsNumber);
        if (first < 1 || cells.Length - first < MinNamedWeeks || NumberText.Integer(cells[first]) is not (>= 1 and <= 53))
        {
            return -1;
        }

        var weeks = cells.Skip(first).Select(NumberText.Integer).TakeWhile(week => week is >= 1 and <= 53).ToList();
        var areConsecutive = weeks.Zip(weeks.Skip(1)).All(pair => pair.Second == pair.First + 1 || pair is ( >= 52, 1));
        var isNamed = row > 0 && sheet.Rows[row - 1].Any(cell => Vocabulary.MentionsWeeks.IsMatch(Labels.Key(cell.Text)));
        var hasYears = Enumerable.Range(0, first).Any(column => RoleOf(Heading(row, column, first)) == TimeRole.Year);
        return areConsecutive && hasYears && weeks.Count >= (isNamed ? MinNamedWeeks : MinUnnamedWeeks) ? first : -1;
    }

    /// <summary>The long form of the table under a row of periods; null if its rows are not records.</summary>
    /// <param name="header">The row of periods.</param>
    /// <param name="below">The rows up to the next such row.</param>
    /// <param name="first">The column of the first period.</param>
    public Panel? Build(int header, List<Cell[]> below, int first)
    {
        var body = below[..(below.FindLastIndex(row => row.Skip(first).Any(NumberText.IsNumber)) + 1)];
        if (body.Count == 0 || body.Exists(row => IsSubheading(row, first)))
        {
            return null;
        }

        var columns = Enumerable.Range(0, first).Select(column => new Field(Heading(header, column, first), "", Column(body, column)));
        var labels = columns.Where(IsLabel).SelectMany(SplitComposite).ToList();
        if (!NeedsUnpivoting(labels))
        {
            return null;
        }

        var periods = Enumerable.Range(first, body.Append(sheet.Rows[header]).Max(row => row.Length) - first)
            .Select(column => new Field(sheet.Rows[header].At(column), "", Column(body, column)))
            .ToList();
        var top = HasTwoHeaderRows(header, first) ? header - 1 : header;
        var panel = Unpivot.Of(
            sheet, Panel.TitleAbove(sheet, top), DittoLabels.Fill(labels), PeriodHeading(header, first), periods, options);
        return panel with { Fault = sheet.CutShort(body[^1]), Lines = (sheet.Rows[top][0].Row, body[^1][0].Row) };
    }

    private static Cell[] Column(List<Cell[]> rows, int column) => [.. rows.Select(row => row.At(column))];

    /// <summary>A row with one label and no values, or with words where the values should be.</summary>
    private static bool IsSubheading(Cell[] row, int first) => row.Length <= first
        ? first > 1 && row.Filled().Count() == 1
        : !row.Skip(first).Any(NumberText.IsNumber) && !row.Skip(first).All(NumberText.IsMissing);

    /// <summary>Eurostat packs all of a row's labels into one cell, under a heading such as "sex,unit,geo\time".</summary>
    private static IEnumerable<Field> SplitComposite(Field field)
    {
        var headings = field.Heading.Text.Split('\\') is [var labels, _] ? labels.Split(',') : [];
        if (headings.Length == 0 || field.Cells.Any(cell => cell.Text.Count(letter => letter == ',') != headings.Length - 1))
        {
            return [field];
        }

        return headings.Select((heading, index) => new Field(
            field.Heading with { Text = heading.Trim() },
            "",
            [.. field.Cells.Select(cell => cell with { Text = cell.Text.Split(',')[index].Trim() })]));
    }

    /// <summary>A numeric column before the periods, such as a latitude or a total, is neither a label nor a count.</summary>
    private bool IsLabel(Field field) => field.Cells.Filled().Any()
        && (!field.IsNumeric || IsNamed(field) || RoleOf(field.Heading) == TimeRole.Year
            || Vocabulary.Age.IsMatch(field.Key) || Vocabulary.IsDimension(field));

    private bool IsNamed(Field field) =>
        options.Filters.Keys.Concat(options.Sum).Concat(options.Columns.All()).Any(name => Labels.Key(name) == field.Key);

    /// <summary>Where one column of ages or measures tells the rows apart, they are read as the series of a report.</summary>
    private bool NeedsUnpivoting(List<Field> labels)
    {
        if (labels.Count == 0 || options.Columns.Value.Count > 0 || labels.Exists(label => RoleOf(label.Heading) < TimeRole.Year))
        {
            return false;
        }

        if (labels.Exists(label => IsNamed(label) || (RoleOf(label.Heading) == TimeRole.Year && label.IsNumeric) || IsOfSeasons(label)))
        {
            return true;
        }

        var places = labels.Count(label => Vocabulary.Place.IsMatch(label.Key));
        var hasAges = labels.Exists(label => label.Cells.Any(AgeText.IsBand));
        var isComposite = labels.DistinctBy(label => label.Heading.Column).Count() < labels.Count;
        return isComposite || places > 1 || (!hasAges && (places == 1 || labels.Count > 1));

        static bool IsOfSeasons(Field label) => label.Mostly(TimeRoles.IsSeason);
    }

    private TimeRole RoleOf(Cell heading) => TimeRoles.Of(heading, options.Columns);

    /// <summary>A heading may stand in the row above the periods, or be broken over both rows.</summary>
    private Cell Heading(int header, int column, int first)
    {
        var own = sheet.Rows[header].At(column);
        return HasTwoHeaderRows(header, first) ? own with { Text = $"{sheet.Rows[header - 1].At(column).Text} {own.Text}".Trim() } : own;
    }

    /// <summary>The row above is part of the header if it has a heading over the periods, and another over the labels.</summary>
    private bool HasTwoHeaderRows(int header, int first) =>
        header > 0 && sheet.Rows[header - 1] is var above && !above.At(first).IsBlank && above.Take(first).Filled().Any()
        && !above.Any(NumberText.IsNumber);

    private string PeriodHeading(int header, int first)
    {
        var period = sheet.Rows[header][first];
        var above = header > 0 ? sheet.Rows[header - 1].At(first) : period;
        return RoleOf(above) < TimeRole.Year ? above.Text : DateText.Any(period) is null ? "week" : "date";
    }
}
