using EpiFlow.Forecasts.Scoring;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The forecasts that were published before, drawn over what happened. There is no page until one has an outcome.</summary>
internal static class TrackRecordPage
{
    public const string Name = "Track record";
    public const string Title = "How past forecasts fared";

    public const string Note = "These are the forecasts as published, against today's figures. An incomplete count is not scored. "
        + "The weighted interval score (WIS) is the error in the data's units, over five quantiles; lower is better.";

    /// <summary>A chart shows half a year of weekly forecasts.</summary>
    private const int MaxDrawn = 26;

    public static IEnumerable<Page> Of(RunReport report)
    {
        var series = report.Series[0];
        var scored = report.TrackRecord.Forecasts.Where(forecast => forecast.Outcome is not null).ToList();
        if (scored.Count == 0)
        {
            yield break;
        }

        var every = Table.Of(Enumerable.Reverse(scored))
            .With(series.DateHeading(), forecast => forecast.PeriodEnd)
            .With("Horizon", forecast => forecast.Horizon, NumberFormats.Whole)
            .WithInterval("", forecast => forecast.Central, series.ValueFormat())
            .With("Outcome", forecast => forecast.Outcome, series.ValueFormat())
            .With("Held", forecast => forecast.Held)
            .With("Run", forecast => forecast.Run);
        int[] drawn = [scored.Min(forecast => forecast.Horizon), scored.Max(forecast => forecast.Horizon)];
        yield return new(Name, Title)
        {
            Notes = [TrackRecordAnswer.Sentence(report.TrackRecord, series), Note],
            Charts = [.. drawn.Distinct().Select(horizon => Drawn(report, horizon))],
            Sections = [ByHorizon(scored, series), new Section("Every forecast with an outcome, newest first", every)],
        };
    }

    /// <summary>The forecasts of one horizon over the data. It is empty where none has an outcome.</summary>
    public static Chart Drawn(RunReport report, int horizon)
    {
        var series = report.Series[0];
        return Chart.Over(report.TrackRecord.Scored(horizon).TakeLast(MaxDrawn), series.DateHeading(), forecast => forecast.PeriodEnd)
            .Band("90% interval", forecast => forecast.Central)
            .Line("Forecast", forecast => forecast.Central.Median, Palette.Main)
            .Points("Outcome, held", forecast => forecast.Held is true ? forecast.Outcome : null, Palette.Observed)
            .Points("Outcome, missed", forecast => forecast.Held is false ? forecast.Outcome : null, Palette.Later)
            .Titled($"Past forecasts for {Words.Count(horizon, series.Period())} ahead, and what happened", series.Unit());
    }

    public static Section ByHorizon(IEnumerable<PastForecast> scored, SeriesReport series)
    {
        var table = Table.Of(scored.GroupBy(forecast => forecast.Horizon).OrderBy(horizon => horizon.Key))
            .With("Ahead", horizon => Words.Count(horizon.Key, series.Period()))
            .With("Forecasts", horizon => horizon.Count(), NumberFormats.Whole)
            .With("Held", horizon => Coverage.Of(horizon).Held, NumberFormats.Whole)
            .With("Share held", horizon => Coverage.Of(horizon).Held / (double)horizon.Count(), NumberFormats.WholePercent)
            .With("Mean WIS", horizon => horizon.Average(forecast => forecast.Wis));
        return new("By horizon", table) { Sortable = false };
    }
}
