using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Html;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Sheets;
using EpiFlow.Reports.Sheets.Regions;
using EpiFlow.Reports.Tables;
using EpiFlow.Reports.Workbooks;

namespace EpiFlow.Reports;

/// <summary>The workbook, the brief and the CSV files of one run.</summary>
internal static class PublishedFiles
{
    public const string Workbook = "report.xlsx";

    public static void Write(RunReport report, string folder) => WriteInFull(report, folder, () => WriteCsv(report, folder));

    /// <summary>With a single region, the workbook and the brief are that region's in full.</summary>
    public static void Write(RegionalReport report, string folder)
    {
        if (report.Sole is { } sole)
        {
            WriteInFull(sole, folder, () => WriteCsv(report, folder));
            return;
        }

        Write(folder, () => RegionalWorkbook.Of(report), pages => BriefFiles.Write(report, pages, folder), () => WriteCsv(report, folder));
    }

    public static void WriteCsv(RunReport report, string folder)
    {
        foreach (var (name, table) in Tables(report, new DrawFiles([report])))
        {
            CsvFile.Write(Path.Combine(folder, name), table);
        }
    }

    public static void WriteCsv(RegionalReport report, string folder)
    {
        CsvFile.Write(Path.Combine(folder, RegionsFile.Name), RegionsFile.Of(report));
        var draws = new DrawFiles(report.Reports);
        using var files = new RegionalCsvWriter(folder);

        // Scripts find every file, with its header, even if no region has results.
        files.Add("", Tables(RunReport.Empty(report.Provenance), draws));
        foreach (var region in report.All.Where(region => region.Report is not null))
        {
            var run = region.Report!;
            files.Add(region.Place.Code, Tables(run with { Hub = run.Hub with { Location = region.Place.Code } }, draws));
        }
    }

    private static IEnumerable<(string Name, Table Table)> Tables(RunReport report, DrawFiles draws)
    {
        var tables = EpidemicFiles.Of(report).Concat(InferenceFiles.Of(report)).Concat(draws.Of(report)).Append(DecisionsFile.Of(report));
        return report.Hub.IsSubmitted || report.Series.Count == 0 ? tables : tables.Append(HubFile.Of(report));
    }

    private static void WriteInFull(RunReport report, string folder, Action writeCsv) =>
        Write(folder, () => RunWorkbook.Of(report), pages => BriefFiles.Write(report, pages, folder), writeCsv);

    private static void Write(string folder, Func<Document> workbook, Action<Document> writeBrief, Action writeCsv)
    {
        Directory.CreateDirectory(folder);

        var warmUp = JitWarmUp.Start();
        var pages = new Lazy<Document>(workbook);
        var sheets = Task.Run(() => WorkbookWriter.Write(pages.Value, Path.Combine(folder, Workbook)));
        var others = Task.Run(() =>
        {
            writeCsv();
            writeBrief(pages.Value);
        });

        // All must have stopped writing before a caller can tidy up after a failure in any.
        Task.WhenAll(sheets, others, warmUp).GetAwaiter().GetResult();
    }
}
