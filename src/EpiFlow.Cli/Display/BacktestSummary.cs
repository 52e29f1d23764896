using EpiFlow.Forecasts.Scoring;
using EpiFlow.Reports;
using EpiFlow.Reports.Backtests;
using static System.FormattableString;

namespace EpiFlow.Cli.Display;

/// <summary>The mean scores that end a backtest. The parts either side of a split are shown for all horizons together.</summary>
internal static class BacktestSummary
{
    private static readonly string[] Headings = ["Model", "Horizon", "Forecasts", "WIS", "vs flat", "WIS log", "In 50%", "In 90%", "Bias"];

    public static void Write(TextWriter output, BacktestReport report, string folder)
    {
        var findings = new BacktestFindings(report);
        output.WriteLine(report.Title);
        var rows = findings.Summaries.Where(row => row.Origins == OriginSet.All || row.Horizon is null);
        foreach (var set in rows.GroupBy(row => row.Origins))
        {
            output.WriteLine();
            output.WriteLine(findings.NameOf(set.Key));
            TextTable.Write(output, [Headings, .. set.Select(Row)], [.. Enumerable.Range(1, Headings.Length - 1)]);
        }

        if (report.Comparisons.Count > 0)
        {
            output.WriteLine();
            output.WriteLine(
                $"{findings.HeadlineName}'s scores over each rival's, on the tasks that both answered (90% confidence interval)");
            TextTable.Write(output, [["Rival", "Forecasts", "WIS", "WIS log"], .. findings.Overall.Select(Row)], 1);
        }

        output.WriteLine();
        output.WritePath("Workbook", folder, PublishedFiles.Workbook);
    }

    private static string[] Row(Skill skill) => [skill.Reference, $"{skill.Forecasts}", Text(skill.Wis), Text(skill.WisLog)];

    private static string Text(Ratio? ratio) =>
        Invariant($"{ratio?.Value:F2}") + (ratio?.Low is null ? "" : Invariant($" ({ratio.Low:F2} to {ratio.High:F2})"));

    private static string[] Row(ScoreSummary row) =>
    [
        row.Model,
        row.Horizon is { } horizon ? $"{horizon}" : "all",
        $"{row.Scores.Count}",
        Invariant($"{row.Wis:F1}"),
        Invariant($"{row.RelativeWis:F2}"),
        Invariant($"{row.WisLog:F3}"),
        Invariant($"{row.Coverage50 * 100:F0}%"),
        Invariant($"{row.Coverage90 * 100:F0}%"),
        Invariant($"{row.Bias:F2}"),
    ];
}
