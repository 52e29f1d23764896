using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Sheets;
using EpiFlow.Reports.Workbooks;

namespace EpiFlow.Reports;

/// <summary>The workbook and CSV files of one run.</summary>
internal static class PublishedFiles
{
    public const string Workbook = "report.xlsx";

    public static void Write(RunReport report, string folder)
    {
        Directory.CreateDirectory(folder);

        var warmUp = JitWarmUp.Start();
        var workbook = Task.Run(() => WorkbookWriter.Write(RunWorkbook.Of(report), Path.Combine(folder, Workbook)));
        var csv = Task.Run(() => WriteCsv(report, folder));

        // All must have stopped writing before a caller can tidy up after a failure in any.
        Task.WhenAll(workbook, csv, warmUp).GetAwaiter().GetResult();
    }

    public static void WriteCsv(RunReport report, string folder)
    {
        var files = EpidemicFiles.Of(report).Concat(InferenceFiles.Of(report));
        foreach (var (name, table) in report.Hub.IsSubmitted ? files : files.Append(HubFile.Of(report)))
        {
            CsvFile.Write(Path.Combine(folder, name), table);
        }
    }
}
