using EpiFlow.Forecasts.Decisions;
using EpiFlow.Forecasts.Results;

namespace EpiFlow.Reports.Results;

/// <summary>The numbers that decisions rest on, for the headline forecast of one place's first series.</summary>
internal sealed class DecisionReport
{
    public DecisionReport(RunReport report)
    {
        Report = report;
        Series = report.Series[0];
        Forecast = report.HeadlineOf(Series);
        LatestEnd = Series.LatestEnd(report.WindowEnd);
        Latest = LatestEnd is { } end ? Series.Eventual(end) : null;
        var paths = report.Paths ?? (report.Ensemble is null ? report.Average.Paths : null);
        if (Forecast.Count > 0 && paths is { ByHorizon: [{ Length: > 0 }, ..] } && paths.ByHorizon.Length >= Forecast.Count)
        {
            Numbers = new DecisionNumbers(new(paths.ByHorizon[..Forecast.Count]), Latest, wholeNumbers: Series.RatePer is null);
        }

        // A percentage may be a share of visits or of tests, so it has no rate.
        var people = Series.IsPercentage ? null : Series.RatePer ?? Population;
        var own = report.Thresholds.Where(each => each.Regions.Count == 0 || each.Regions.Contains(report.Place?.Code));
        Thresholds = [.. own.Select(threshold => new LocalThreshold(threshold, threshold.LevelFor(people)))];
        EarlierYears = !report.Dated ? [] : EarlierYear.Of(
            [.. Forecast.Select(point => point.PeriodEnd)], Series.PeriodDays,
            date => date <= report.WindowEnd ? Series.Final(RunReport.All, date) : null);
    }

    public RunReport Report { get; }

    public SeriesReport Series { get; }

    public IReadOnlyList<SeriesEstimate> Forecast { get; }

    public DateOnly? LatestEnd { get; }

    /// <summary>Scaled up if reports are still arriving.</summary>
    public double? Latest { get; }

    /// <summary>Null where the forecast has no sample paths, as from a checkpoint of the first release.</summary>
    public DecisionNumbers? Numbers { get; }

    public IReadOnlyList<LocalThreshold> Thresholds { get; }

    public IReadOnlyList<EarlierYear> EarlierYears { get; }

    /// <summary>People who are present, and percentages, cannot be added up over periods.</summary>
    public bool HasTotal => !Series.IsLevel && !Series.IsPercentage;

    /// <summary>That the last period forecast is above the latest value.</summary>
    public double? ChanceOfRise => Numbers?.ChanceOfRise(Forecast.Count - 1);

    public double? ChanceOfFall => Numbers?.ChanceOfFall(Forecast.Count - 1);

    /// <summary>The end of the likeliest period of a peak, where the horizon shows one.</summary>
    public DateOnly? PeakEnd => Numbers?.PeakPeriod is { } peak ? Forecast[peak].PeriodEnd : null;

    public double? TotalYearBefore => EarlierYears is [{ YearsBack: 1 } year, ..] ? year.Total : null;

    private double? Population => Report.Place?.Population ?? Report.Population;

    /// <summary>Null where the population is unknown, or the series is itself a rate.</summary>
    public double? RateOf(double? value) => Series.RatePer is null && Population > 0 ? value * Threshold.RatePer / Population : null;

    public double? ChanceEverAbove(LocalThreshold threshold) => threshold.Level is { } level ? Numbers?.ChanceEverAbove(level) : null;

    /// <summary>Null also where the threshold does not apply to this place.</summary>
    public double? ChanceEverAbove(Threshold threshold) =>
        Thresholds.FirstOrDefault(local => local.Threshold == threshold) is { } own ? ChanceEverAbove(own) : null;

    public double? ChanceAbove(LocalThreshold threshold, int period) =>
        threshold.Level is { } level ? Numbers?.ChanceAbove(level, period) : null;
}

/// <summary>A threshold in one place.</summary>
/// <param name="Level">In the series' own units; null for a rate where the population is unknown.</param>
internal sealed record LocalThreshold(Threshold Threshold, double? Level)
{
    public string Name => Threshold.Name;
}
