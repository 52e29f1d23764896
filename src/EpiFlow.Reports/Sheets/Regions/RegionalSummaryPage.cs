using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Sheets.Regions;

/// <summary>The first sheet of a run with regions: the total, where it is getting worse, where it is highest, and the verdict.</summary>
internal static class RegionalSummaryPage
{
    private const int MaxBars = 10;

    public static Page Of(RegionalReport report) => Of(report, RegionFigures.Ranked(report), new RegionalTrust(report));

    public static Page Of(RegionalReport report, IReadOnlyList<RegionFigures> ranked, RegionalTrust trust) => new("Summary", report.Title)
    {
        Subtitle = SubjectLine.Of(report),
        Listed = "The total, where it is getting worse, where it is highest and how far to trust it, in plain words",
        Notes = [SummaryPage.Imprint(report.Reports.Max(run => (DateOnly?)run.FittedEnd), report.Provenance)],
        Paragraphs =
        [
            .. Alerts(report, trust).Select(text => new Paragraph(text, Emphasis.Alert)),
            .. report.Total is { Report: { } total } ? Total(report, total) : [],
            .. ranked.Count > 0 ? Regions(report, ranked) : [],
            .. SummaryPage.Answer("Can this run be trusted?", trust.Answer()),
        ],
        Charts = [.. TotalFan(report), .. Highest(ranked)],
    };

    private static IEnumerable<string> Alerts(RegionalReport report, RegionalTrust trust) =>
    [
        .. report.Synthetic ? [SummaryPage.SyntheticAlert] : Array.Empty<string>(),
        .. trust.Alerts(),
        .. report.Provenance.Overrides.Count > 0 ? [Words.Experiment(report.Provenance)] : Array.Empty<string>(),
    ];

    private static string TotalName(RegionalReport report) => report.WholeName ?? "all regions together";

    private static IEnumerable<Paragraph> Total(RegionalReport report, RunReport total)
    {
        List<Paragraph> answer = [.. ForecastAnswer.Of(total with { Series = [total.Series[0]] })];
        var absent = report.Regions.Where(region => region.Status == RegionReport.NoData).Select(region => region.Place).ToList();
        if (!report.TotalIsLocation && absent.Count > 0)
        {
            answer.Add(new Paragraph($"The total leaves out {RegionalAnswers.Names(absent)}, for which there are no data."));
        }

        if (total.LatestGrowth is { } growth)
        {
            answer.Add(new Paragraph(
                $"R was {GrowthAnswer.Reproduction(growth.Reproduction.Central)} on {Words.Day(growth.Date)}, and the chance that "
                + $"infections were growing is {Words.Chance(growth.ProbabilityGrowing)}."));
        }

        return SummaryPage.Answer($"What is expected in {TotalName(report)}?", answer);
    }

    private static IEnumerable<Paragraph> Regions(RegionalReport report, IReadOnlyList<RegionFigures> ranked) =>
    [
        .. SummaryPage.Answer("Where is it getting worse?", RegionalAnswers.Worsening(ranked)),
        .. SummaryPage.Answer("Where is it highest?", RegionalAnswers.Highest(ranked)),
        .. SummaryPage.Answer("Which data does this rest on?", RegionalAnswers.Data(report, ranked)),
        .. SummaryPage.Answer("What has changed since the previous run?", RegionalAnswers.Changes(report)),
    ];

    private static IEnumerable<Chart> TotalFan(RegionalReport report)
    {
        if (report.Total is { Report: { Series: [var series, ..] } total })
        {
            var pastPeriods = Math.Max(RankingPages.PastPeriods, 3 * total.HeadlineOf(series).Count);
            yield return ForecastCharts.Brief(total, series, pastPeriods, "Forecast median")
                .Titled($"{series.Label} in {TotalName(report)}", series);
        }
    }

    private static IEnumerable<Chart> Highest(IReadOnlyList<RegionFigures> ranked)
    {
        if (ranked.FirstOrDefault(region => region.Last is not null) is not { Series: { } series, Last: { } last })
        {
            yield break;
        }

        var byRate = ranked[0].LatestRate is not null;
        var shown = ranked.Where(region => Value(region, region.Latest) is not null).Take(MaxBars).ToList();
        yield return Chart.Over(shown, "Region", region => region.Place.Name)
            .Bars("Latest", region => Value(region, region.Latest), Palette.Main)
            .Bars($"Expected {series.When(last.PeriodEnd)}", region => Value(region, region.Last?.Value.Median), Palette.InnerBand)
            .Titled(
                ranked.Count > MaxBars ? $"The {Words.Count(shown.Count, "region")} where it is highest" : "The regions compared",
                byRate ? "Per 100,000 people" : series.Unit());

        double? Value(RegionFigures region, double? value) => byRate ? region.Rate(value) : value;
    }
}
