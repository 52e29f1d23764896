using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Backtests;

/// <summary>Everything that is published about a backtest.</summary>
/// <param name="Title">The pipeline's title.</param>
/// <param name="Series">The series that was scored, as the newest release gives it.</param>
/// <param name="Scores">By model, with the baselines last, then by origin and horizon.</param>
/// <param name="Fits">What became of each variant at each origin.</param>
/// <param name="Provenance">Its sources are those of the outcomes.</param>
internal sealed record BacktestReport(
    string Title, SeriesReport Series, IReadOnlyList<ScoredForecast> Scores, IReadOnlyList<OriginFit> Fits, Provenance Provenance)
{
    public const string Flat = "flat";
    public const string Trend = "trend";

    public bool Synthetic { get; init; }

    /// <summary>Origins up to this date and after it are also summarised apart.</summary>
    public DateOnly? Split { get; init; }

    /// <summary>False where the origins were cut from one file, so that they knew of later revisions.</summary>
    public bool FromReleases { get; init; } = true;

    public IReadOnlyList<ScoreSummary> Summaries => field ??= ScoreSummary.Of(Scores, Split);

    public IReadOnlyList<string> Models => [.. Scores.Select(score => score.Model).Distinct()];

    public IReadOnlyList<DateOnly> Origins => [.. Fits.Select(fit => fit.AsOf).Distinct().Order()];

    public IReadOnlyList<OriginFit> Problems => [.. Fits.Where(fit => fit.Status != FitStatus.Converged)];
}

/// <summary>One model's forecast of one period's total, from one origin, with its scores.</summary>
internal sealed record ScoredForecast(string Model, DateOnly AsOf, int Horizon, DateOnly PeriodEnd, double Observed, Estimate Forecast)
{
    public required double Wis { get; init; }

    public required double WisLog { get; init; }

    public required bool Inside50 { get; init; }

    public required bool Inside90 { get; init; }

    public required double Bias { get; init; }

    public required bool Converged { get; init; }
}

/// <param name="Seconds">The time that its stages took when they were computed; null where it has no forecast.</param>
/// <param name="Message">Why it has no forecast, or else its warnings.</param>
internal sealed record OriginFit(string Variant, DateOnly AsOf, string Release, FitStatus Status, double? Seconds, string Message);

internal enum FitStatus
{
    Converged,

    /// <summary>Scored all the same, since leaving out the hard origins would flatter the model.</summary>
    Unconverged,

    Failed,

    /// <summary>Not yet run with these data and settings.</summary>
    Missing,
}
