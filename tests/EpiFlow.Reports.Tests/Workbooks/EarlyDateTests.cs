using ClosedXML.Excel;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Tables;
using EpiFlow.Reports.Workbooks;

namespace EpiFlow.Reports.Tests.Workbooks;

public sealed class EarlyDateTests
{
    [Fact]
    public void Dates_that_Excel_cannot_hold_are_text_in_tables_and_charts()
    {
        DateOnly[] dates = [new(1854, 9, 2), new(1900, 2, 28), new(1900, 3, 1)];
        var chart = Chart.Over(dates, "Date", date => date).Line("Deaths", date => date.Day, Palette.Main).Titled("Cholera", "Deaths");
        var table = Table.Of(dates).With("Date", date => date).With("Deaths", date => date.Day);
        var page = new Page("Deaths", "Deaths") { Charts = [chart], Sections = [new Section("Deaths", table)] };
        using var folder = new TemporaryFolder();
        WorkbookWriter.Write(new Document("Cholera", [page]) { Created = DateTimeOffset.UnixEpoch }, folder.File("report.xlsx"));
        using var workbook = new XLWorkbook(folder.File("report.xlsx"));

        WorkbookChecks.IsSound(folder.File("report.xlsx"), workbook);
        Assert.Equal(["1854-09-02", "1900-02-28", new DateTime(1900, 3, 1)], FirstColumn("Deaths"));
        Assert.Equal(["1854-09-02", "1900-02-28", "1900-03-01"], FirstColumn(WorkbookWriter.ChartSheet));

        IEnumerable<XLCellValue> FirstColumn(string sheet) =>
            workbook.Worksheet(sheet).Column(1).CellsUsed().TakeLast(dates.Length).Select(cell => cell.Value);
    }
}
