using System.Globalization;
using ClosedXML.Excel;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Studies.Simulations;

/// <summary>Lays out made-up counts as the ONS weekly workbooks of 2020 do: periods across, the total, then the age groups.</summary>
internal static class SyntheticWorkbook
{
    private const int WeekRow = 5;
    private const int DateRow = 6;
    private const int TotalRow = 9;
    private const int FirstGroupRow = 12;
    private const int FirstPeriodColumn = 3;

    public static void Write(string path, IEnumerable<SyntheticTable> tables)
    {
        using var workbook = new XLWorkbook();
        foreach (var table in tables)
        {
            var sheet = AddSheet(workbook, table);
            for (var period = 0; period < table.Ends.Count; period++)
            {
                WritePeriod(sheet.Column(FirstPeriodColumn + period), table, period);
            }
        }

        using var stream = File.Create(path);
        workbook.SaveAs(stream);
    }

    /// <summary>A sheet with its titles and the labels of its rows.</summary>
    private static IXLWorksheet AddSheet(XLWorkbook workbook, SyntheticTable table)
    {
        var noun = char.ToUpperInvariant(table.Noun[0]) + table.Noun[1..];
        var basis = table.Source["basis"].Text("occurrences").ToLowerInvariant();
        var name = table.Source["sheet"].Text($"{noun} - Weekly {basis}");
        var sheet = workbook.Worksheets.Contains(name)
            ? throw table.Source.Error("to simulate it, give it a sheet of its own.")
            : workbook.AddWorksheet(name);
        sheet.Cell("A2").SetValue($"Synthetic figures on weekly {basis}").Style.Font.SetBold();
        sheet.Cell("A4").Value = "Note that every number here is synthetic: EpiFlow drew it from a model, and it describes no real place.";
        sheet.Cell(DateRow, 1).Value = table.Ends[0] is DateOnly ? "Week ended" : "Day";
        sheet.Cell(TotalRow, 1).Value = $"{noun}, all ages";
        if (table.Ends[0] is DateOnly)
        {
            sheet.Cell(WeekRow, 1).Value = "Week number";
        }

        if (table.Groups.Count > 0)
        {
            sheet.Cell(FirstGroupRow - 2, 2).Value = "Persons";
            sheet.Cell(FirstGroupRow - 1, 2).Value = $"{noun} by age group";
        }

        foreach (var (group, label) in table.Groups.Index())
        {
            sheet.Cell(FirstGroupRow + group, 2).Value = label;
        }

        sheet.Columns(1, 2).Width = 20;
        return sheet;
    }

    private static void WritePeriod(IXLColumn column, SyntheticTable table, int period)
    {
        column.Width = 11;
        if (table.Ends[period] is DateOnly date)
        {
            column.Cell(WeekRow).Value = ISOWeek.GetWeekOfYear(date);
            column.Cell(DateRow).SetValue(date.ToDateTime(TimeOnly.MinValue)).Style.DateFormat.Format = "dd-mmm-yy";
        }
        else
        {
            column.Cell(DateRow).Value = (double)table.Ends[period];
        }

        column.Cell(TotalRow).Value = table.Counts[period].Select((_, group) => table.Value(period, group)).Sum();
        for (var group = 0; group < table.Groups.Count; group++)
        {
            column.Cell(FirstGroupRow + group).Value = table.Value(period, group);
        }
    }
}
