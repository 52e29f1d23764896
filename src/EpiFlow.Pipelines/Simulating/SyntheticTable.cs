using ClosedXML.Excel;
using EpiFlow.Pipelines.Settings;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Pipelines.Simulating;

/// <summary>Made-up counts for a source, written in the form that the source's settings describe.</summary>
/// <param name="Source">The source's entry in the pipeline file.</param>
/// <param name="Ends">Each period's last day, as a date or as a day's number.</param>
/// <param name="Groups">The cohorts; empty for a source that has totals only.</param>
/// <param name="Counts">By period and group.</param>
internal sealed record SyntheticTable(
    Setting Source, IReadOnlyList<object> Ends, IReadOnlyList<string> Groups, IReadOnlyList<double[]> Counts)
{
    /// <summary>The source's file, or one that its pattern matches.</summary>
    public string FileName => Source["file"].Items[0].Text().Replace("*", "synthetic").Replace('?', 'x').Replace('\\', '/');

    private string Noun => Source["kind"].Text().Replace('-', ' ').ToLowerInvariant();

    /// <summary>Writes tables that share a file: sheets of a workbook, or a long CSV table.</summary>
    public static void Write(string path, IReadOnlyList<SyntheticTable> tables)
    {
        if (Path.GetExtension(path).StartsWith(".xls", StringComparison.OrdinalIgnoreCase))
        {
            using var workbook = new XLWorkbook();
            using var stream = File.Create(path);
            tables.ToList().ForEach(table => table.AddSheet(workbook));
            workbook.SaveAs(stream);
        }
        else
        {
            var table = tables is [var only] ? only : throw tables[1].Source.Error("to simulate it, give it a file of its own.");
            CsvFile.Write(path, table.Long());
        }
    }

    private double Value(int period, int group) =>
        Source["cumulative"].Flag() ? Counts.Take(period + 1).Sum(counts => counts[group]) : Counts[period][group];

    private Table<(int Period, int Group)> Long()
    {
        var columns = Source["columns"];
        var cells = Ends.SelectMany((_, period) => Counts[period].Select((_, group) => (Period: period, Group: group)));
        var grouping = columns["age"].Text(columns["cohort"].Text(Groups.All(name => char.IsAsciiDigit(name[0])) ? "age" : "cohort"));
        return Table.Of(cells)
            .With(columns["day"].Text(columns["date"].Text(Ends[0] is DateOnly ? "period_end" : "day")), cell => Ends[cell.Period])
            .WithIf(Groups.Count > 0, grouping, cell => Groups[cell.Group])
            .With(columns["value"].Texts() is [var heading] ? heading : Noun, cell => Value(cell.Period, cell.Group));
    }

    /// <summary>The layout of the ONS weekly workbooks of 2020: periods across, the total, and then the age groups below.</summary>
    private void AddSheet(XLWorkbook workbook)
    {
        const int DateRow = 6, TotalRow = 9, FirstGroupRow = 12, FirstColumn = 3;
        var (noun, basis) = (char.ToUpperInvariant(Noun[0]) + Noun[1..], Source["basis"].Text("occurrences").ToLowerInvariant());
        var name = Source["sheet"].Text($"{noun} - Weekly {basis}");
        var sheet = workbook.Worksheets.Contains(name)
            ? throw Source.Error("to simulate it, give it a sheet of its own.")
            : workbook.AddWorksheet(name);
        sheet.Cell("A2").SetValue($"Synthetic figures on weekly {basis}").Style.Font.SetBold();
        sheet.Cell("A4").Value = "Note that every number here is synthetic: EpiFlow drew it from a model, and it describes no real place.";
        sheet.Cell(DateRow, 1).Value = Ends[0] is DateOnly ? "Week ended" : "Day";
        sheet.Cell(TotalRow, 1).Value = $"{noun}, all ages";
        if (Groups.Count > 0)
        {
            sheet.Cell("B10").Value = "Persons";
            sheet.Cell("B11").Value = $"{noun} by age group";
        }

        foreach (var (group, label) in Groups.Index())
        {
            sheet.Cell(FirstGroupRow + group, 2).Value = label;
        }

        foreach (var (period, end) in Ends.Index())
        {
            var column = sheet.Column(FirstColumn + period);
            column.Width = 11;
            column.Cell(TotalRow).Value = Counts[period].Select((_, group) => Value(period, group)).Sum();
            if (end is DateOnly date)
            {
                sheet.Cell(DateRow - 1, 1).Value = "Week number";
                column.Cell(DateRow - 1).Value = System.Globalization.ISOWeek.GetWeekOfYear(date);
                column.Cell(DateRow).SetValue(date.ToDateTime(TimeOnly.MinValue)).Style.DateFormat.Format = "dd-mmm-yy";
            }
            else
            {
                column.Cell(DateRow).Value = (double)end;
            }

            for (var group = 0; group < Groups.Count; group++)
            {
                column.Cell(FirstGroupRow + group).Value = Value(period, group);
            }
        }

        sheet.Columns(1, 2).Width = 20;
    }
}
