using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Files;
using EpiFlow.Reports.Names;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Sheets;
using EpiFlow.Reports.Svg;

namespace EpiFlow.Reports.Html;

/// <summary>The brief, its pictures, and its headline as plain text, all from the workbook's own pages.</summary>
internal static class BriefFiles
{
    public const string Page = "report.html";
    public const string Headline = "summary.txt";
    public const string Pictures = "charts";

    public static void Write(RunReport report, Document workbook, string folder)
    {
        TextFileWriter.Write(Path.Combine(folder, Page), PlaceBrief.Of(report, workbook));
        var summary = new Summary(workbook.Pages[0]);
        WriteHeadline(folder, summary, summary.Answers.Take(1).Select(answer => answer.Lead));
        (string Name, Chart? Chart)[] pictures =
        [
            ("forecast", DecisionPage.Outlook(new DecisionReport(report))),
            ("fit", summary.Page.Charts.ElementAtOrDefault(0)),
            ("reproduction", summary.Page.Charts.ElementAtOrDefault(1)),
            ("track-record", TrackRecordPage.Drawn(report, horizon: 1)),
        ];
        var caveat = Caveat(TrustAnswer.Verdict(report).Level);
        WritePictures(folder, workbook, report.Provenance, pictures.Select(each => (each.Name, each.Chart, caveat)));
    }

    public static void Write(RegionalReport report, Document workbook, string folder)
    {
        var brief = new RegionalBrief(report, workbook);
        TextFileWriter.Write(Path.Combine(folder, Page), brief.Text());
        var summary = new Summary(workbook.Pages[0]);
        WriteHeadline(folder, summary, summary.Answers.Take(brief.Total is null ? 1 : 2).Select(answer => answer.Lead));

        var total = brief.Total;
        var caveat = total is null ? "" : Caveat(total.Result);
        var highest = summary.Page.Charts.FirstOrDefault(chart => !chart.IsDated);
        (string, Chart?, string)[] pictures =
        [
            ("forecast", total?.Chart, caveat),
            ("regions", highest is null ? null : highest with { Horizontal = true }, ""),
            ("track-record", total is null ? null : TrackRecordPage.Drawn(total.Decisions!.Report, horizon: 1), ""),
            .. brief.Rows.Where(row => row != total).Select(row => (row.Id, row.Chart, Caveat(row.Result))),
        ];
        WritePictures(folder, workbook, report.Provenance, pictures);
    }

    /// <summary>A picture travels without the page, so it carries its own warning.</summary>
    private static string Caveat(CheckResult result) => result switch
    {
        CheckResult.Failed => "DO NOT USE: this forecast failed its checks. ",
        CheckResult.Caution => "Use with caution: see the report. ",
        _ => "",
    };

    private static void WriteHeadline(string folder, Summary summary, IEnumerable<string> answers)
    {
        string?[] lines =
        [
            summary.Page.Subtitle,
            .. summary.Alerts.Select(alert => alert.Text),
            .. answers,
            $"{summary.Verdict.Question} {summary.Verdict.Lead}",
        ];
        var text = string.Concat(lines.OfType<string>().Select(line => SafeNames.Line(line) + '\n'));
        TextFileWriter.Write(Path.Combine(folder, Headline), text);
    }

    private static void WritePictures(
        string folder, Document workbook, Provenance run, IEnumerable<(string Name, Chart? Chart, string Caveat)> pictures)
    {
        var sources = run.Sources.Where(file => file.Through is not null || run.Sources.All(other => other.Through is null))
            .Select(file => (file.Publisher ?? file.File) + (file.Licence is null ? "" : $" ({file.Licence})"))
            .Distinct()
            .ToList();
        var credit = $"{workbook.Footer}, made with EpiFlow.{(sources.Count > 0 ? $" Data: {string.Join("; ", sources)}." : "")}";
        var target = Directory.CreateDirectory(Path.Combine(folder, Pictures)).FullName;
        foreach (var (name, chart, caveat) in pictures.Where(picture => picture.Chart is { IsEmpty: false }))
        {
            TextFileWriter.Write(Path.Combine(target, $"{name}.svg"), SvgFile.Of(chart!, caveat + workbook.Pages[0].Subtitle, credit));
        }
    }
}
