using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;

namespace EpiFlow.Reports.Results;

/// <summary>A run beside the one before it.</summary>
internal sealed class RunChanges(RunReport report, PreviousRun previous)
{
    /// <summary>Each period that the previous run forecast, with this run's forecast and the datum where they exist.</summary>
    public IReadOnlyList<ForecastChange> Forecasts { get; } =
    [
        .. from series in report.Series
           from before in previous.Forecast
           where before.Key.Series == series.Name
           let date = before.Key.PeriodEnd
           let now = report.HeadlineOf(series).FirstOrDefault(point => point.PeriodEnd == date)
           select new ForecastChange(series, date, before.Value, now?.Value.Central, series.Observed(RunReport.All, date)),
    ];

    /// <summary>Figures that the previous run had and that now differ. Their source is the series' label.</summary>
    public IReadOnlyList<SourceRevision> Revisions { get; } =
    [
        .. from series in report.Series
           from before in previous.Observations[series.Name]
           where before.Value is not null && series.Has(before.Cohort, before.PeriodEnd)
           let now = series.Observed(before.Cohort, before.PeriodEnd)
           where now != before.Value
           select new SourceRevision(series.Label, new Revision(before.PeriodEnd, before.Cohort, before.Value, now)),
    ];
}

internal sealed record ForecastChange(SeriesReport Series, DateOnly PeriodEnd, Interval Before, Interval? Now, double? Observed);
