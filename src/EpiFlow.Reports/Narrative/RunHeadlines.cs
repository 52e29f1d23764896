using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>A run in a sentence or two, as an alert gives it: what is expected, and whether to trust that.</summary>
internal static class RunHeadlines
{
    public static IReadOnlyList<string> Of(RunReport report) => [Forecast(report), Verdict(TrustAnswer.Verdict(report))];

    public static IReadOnlyList<string> Of(RegionalReport report)
    {
        if (report.Sole is { } sole)
        {
            return Of(sole);
        }

        string[] total = report.Total is { Report: { } whole, Place: var place } ? [$"{place.Name}. {Forecast(whole)}"] : [];
        return [.. total, Verdict(new RegionalTrust(report).Verdict())];
    }

    private static string Forecast(RunReport report) => ForecastAnswer.Of(report).First().Text;

    private static string Verdict(Trust trust) => $"Can it be trusted? {trust.Sentence}";
}
