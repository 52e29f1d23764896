using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Sheets;

/// <summary>The first sheet, which alone answers an analyst's five questions.</summary>
internal static class SummaryPage
{
    public const string SyntheticAlert = "Synthetic data: every figure here comes from a made-up epidemic. Do not quote it as real.";

    public static Page Of(RunReport report) => new("Summary", report.Title)
    {
        Subtitle = SubjectLine.Of(report),
        Listed = "The forecast, the trend, the data, what changed and how far to trust it, in plain words",
        Notes = [Imprint(report.FittedEnd, report.Provenance)],
        Paragraphs =
        [
            .. Alerts(report).Select(text => new Paragraph(text, Emphasis.Alert)),
            .. Answer($"What is expected in the coming {report.Series[0].Period()}s?", ForecastAnswer.Of(report)),
            .. Answer("Is the epidemic growing?", GrowthAnswer.Of(report)),
            .. Answer("Which data does this rest on?", DataAnswer.Of(report)),
            .. Answer("What has changed since the previous run?", ChangeAnswer.Of(report)),
            .. Answer("Can this run be trusted?", TrustAnswer.Of(report)),
        ],
        Charts = [ForecastCharts.RecentFan(report, report.Series[0]), GrowthPage.Reproduction(report)],
    };

    /// <summary>Up to when the data run, when the report was made, and what its ranges mean.</summary>
    public static string Imprint(DateOnly? fittedEnd, Provenance run)
    {
        var created = run.Created.UtcDateTime;
        return (fittedEnd is { } end ? $"Forecast from data to {Words.Date(end)}. " : "")
            + FormattableString.Invariant($"Produced by EpiFlow on {created:d MMMM yyyy} at {created:HH:mm} UTC. ")
            + "Ranges are 90% intervals: if the model is right, 9 outcomes in 10 fall inside.";
    }

    /// <summary>A question as a heading, then its answer; nothing where there is no answer.</summary>
    public static IEnumerable<Paragraph> Answer(string question, IEnumerable<Paragraph> answer) =>
        answer.ToList() is { Count: > 0 } given ? given.Prepend(new Paragraph(question, Emphasis.Heading)) : [];

    private static IEnumerable<string> Alerts(RunReport report)
    {
        if (report.Synthetic)
        {
            yield return SyntheticAlert;
        }

        foreach (var banner in TrustAnswer.Banners(report))
        {
            yield return banner;
        }

        if (report.Provenance.Overrides.Count > 0)
        {
            yield return Words.Experiment(report.Provenance);
        }
    }
}
