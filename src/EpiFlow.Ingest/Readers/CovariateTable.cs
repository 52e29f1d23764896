using System.Text.RegularExpressions;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Readers;

/// <summary>Where a table of covariates is, what each column is for, and which rows the settings keep. Column -1 is absent.</summary>
internal sealed class CovariateTable
{
    private const int MaxTitleRows = 100;

    private static readonly Regex DateHeading = Pattern.Of(@"^(date|(week|period) (end|ending|start|starting|beginning))$");
    private static readonly Regex DayHeading = Pattern.Of("^day$");
    private static readonly Regex CohortHeading = Pattern.Of("^(cohort|age( group| band)?)$");
    private static readonly Regex RegionHeading = Pattern.Of("^(region|location|area)( code| name)?$");
    private static readonly Regex NotInNames = Pattern.Of(@"[^\p{L}\p{Nd}]+");

    private readonly Cell[] _header;
    private readonly List<int> _labels = [];

    private CovariateTable(Sheet sheet, Cell[] header, ReadOptions options)
    {
        Sheet = sheet;
        _header = header;
        IsDated = DateColumnOf(header, options.Columns) >= 0;
        Time = IsDated ? DateColumnOf(header, options.Columns) : DayColumnOf(header, options.Columns);
        Cohort = (options.Columns.Cohort ?? options.Columns.Age) is { } cohort ? Required(cohort) : ColumnOf(header, null, CohortHeading);
        _labels.AddRange(Time, Cohort);
        Rows = [.. sheet.Rows.SkipWhile(row => row != header).Skip(1)];
        RequireWholeRows();
        foreach (var (heading, wanted) in options.Filters)
        {
            Keep([Required(heading)], wanted);
        }

        // A table with no column of places applies to every region.
        int[] places = [.. header.Where(cell => RegionHeading.IsMatch(Labels.Key(cell.Text))).Select(cell => (int)cell.Column)];
        _labels.AddRange(places);
        if (options.Region is { } region && places.Length > 0)
        {
            Keep(places, region);
        }

        if (Cohort >= 0 && Rows.Find(row => row.At(Cohort).IsBlank) is { } unlabelled)
        {
            throw sheet.Error(unlabelled.At(Cohort), "this row names no cohort. Fill it in.");
        }

        Values = ValueColumns(options.Columns.Value);
    }

    public Sheet Sheet { get; }

    public List<Cell[]> Rows { get; }

    /// <summary>False where <see cref="Time"/> holds day numbers.</summary>
    public bool IsDated { get; }

    public int Time { get; }

    public int Cohort { get; }

    /// <summary>The columns of numbers, each under the name that formulas use.</summary>
    public IReadOnlyList<(string Name, int Column)> Values { get; }

    public static CovariateTable Find(SheetFile file, ReadOptions options)
    {
        var found = (
            from sheet in file.Sheets(options.Sheet)
            let header = sheet.Rows.Take(MaxTitleRows).FirstOrDefault(IsHeader)
            where header is not null
            select (Sheet: sheet, Header: header)).ToList();
        return found switch
        {
            [var only] => new CovariateTable(only.Sheet, only.Header, options),
            [] => throw new InputException(
                file.Path,
                $"found no table with a column headed '{options.Columns.Date ?? options.Columns.Day ?? "date"}' beside its values. "
                + "Name the column in 'columns.date', or in 'columns.day' if it holds day numbers."),
            _ => throw new InputException(file.Path, $"several sheets hold dated tables. Choose with {ReadOptions.Name("sheet")}."),
        };

        bool IsHeader(Cell[] row) =>
            row.Filled().Count() > 1 && (DateColumnOf(row, options.Columns) >= 0 || DayColumnOf(row, options.Columns) >= 0);
    }

    private static int DateColumnOf(Cell[] row, ColumnNames names) => names.Day is null ? ColumnOf(row, names.Date, DateHeading) : -1;

    private static int DayColumnOf(Cell[] row, ColumnNames names) => names.Date is null ? ColumnOf(row, names.Day, DayHeading) : -1;

    private static int ColumnOf(Cell[] row, string? heading, Regex? usual) =>
        Array.FindIndex(row, cell => heading is null ? usual!.IsMatch(Labels.Key(cell.Text)) : Labels.Same(cell.Text, heading));

    /// <summary><c>Mean temp (C)</c> becomes <c>mean_temp_c</c>. A cohort in square brackets stays as it is.</summary>
    private static string NameOf(string heading)
    {
        var split = heading.EndsWith(']') && heading.IndexOf('[') is > 0 and var bracket ? bracket : heading.Length;
        return NotInNames.Replace(heading[..split].ToLowerInvariant(), "_").Trim('_') + heading[split..];
    }

    private int Required(string heading) => ColumnOf(_header, heading, usual: null) is >= 0 and var column
        ? column
        : throw Sheet.Error(_header[0], $"there is no column '{heading}'. Use one of {Labels.List(_header.Select(cell => cell.Text))}.");

    private void RequireWholeRows()
    {
        if (Rows.Count == 0)
        {
            throw Sheet.Error(_header[0], "the table has no rows under its headings. Add some.");
        }

        if (Rows.Find(row => row.Length > _header.Length && NumberText.IsNumber(row[^1])) is { } overflowing)
        {
            throw Sheet.Error(overflowing[^1], $"there are more values than the {_header.Length} headings. Give each column a heading.");
        }

        if (Sheet.CutShort(Rows[^1]) is { } cut)
        {
            throw cut;
        }
    }

    private void Keep(int[] columns, string wanted)
    {
        _labels.AddRange(columns);
        if (!Rows.Exists(Matches))
        {
            var known = Labels.List(Rows.Select(row => row.At(columns[0]).Text), wanted);
            throw Sheet.Error(_header[columns[0]], $"no row has '{wanted}' in this column. Use one of {known}.");
        }

        Rows.RemoveAll(row => !Matches(row));

        bool Matches(Cell[] row) => columns.Any(column => Labels.Same(row.At(column).Text, wanted));
    }

    private List<(string Name, int Column)> ValueColumns(IReadOnlyList<string> chosen)
    {
        var columns = chosen.Count > 0
            ? chosen.Select(Required).Distinct()
            : _header.Filled().Select(cell => (int)cell.Column).Except(_labels)
                .Where(column => Rows.Exists(row => NumberText.IsNumber(row.At(column))));
        var values = columns.Select(column => (Name: NameOf(_header[column].Text), Column: column)).ToList();
        if (values.GroupBy(value => value.Name).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw Sheet.Error(_header[twins.Last().Column], $"two columns would both be named '{twins.Key}' in formulas. Rename one.");
        }

        return values.Count > 0 ? values : throw Sheet.Error(_header[Time], "no column beside this one holds numbers. Add one.");
    }
}
