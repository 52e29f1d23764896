using System.Text.Json.Serialization;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Backtests;

/// <summary>Everything that is published about a backtest.</summary>
/// <param name="Title">The pipeline's title.</param>
/// <param name="Series">The series that was scored, as the newest release gives it.</param>
/// <param name="Scores">By model, with the baselines last, then by origin, region and horizon.</param>
/// <param name="Fits">What became of each variant at each origin, in each region.</param>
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

    /// <summary>Empty for a pipeline without regions.</summary>
    public IReadOnlyList<BacktestRegion> Regions { get; init; } = [];

    /// <summary>Other forecasters' answers to the same tasks.</summary>
    public IReadOnlyList<ScoredForecast> Comparisons { get; init; } = [];

    /// <summary>The model that a run would headline. By default it is the only variant, or the average of several.</summary>
    public string Headline
    {
        get => field ?? (Fits.Select(fit => fit.Variant).Distinct().ToList() is [var only] ? only : RunReport.AverageName);
        init;
    }

    /// <summary>The mean scores over all regions.</summary>
    [JsonIgnore]
    public IReadOnlyList<ScoreSummary> Summaries => ScoreSummary.Of(Overall(Scores), Split);

    [JsonIgnore]
    public IReadOnlyList<string> Models => [.. Scores.Select(score => score.Model).Distinct()];

    [JsonIgnore]
    public IReadOnlyList<DateOnly> Origins => [.. Fits.Select(fit => fit.AsOf).Union(Scores.Select(score => score.AsOf)).Order()];

    [JsonIgnore]
    public IReadOnlyList<OriginFit> Problems => [.. Fits.Where(fit => fit.Status != FitStatus.Converged)];

    /// <summary>The forecasts that count towards overall scores. A total would count its regions twice, so it counts only alone.</summary>
    public IReadOnlyList<ScoredForecast> Overall(IReadOnlyList<ScoredForecast> scores)
    {
        var totals = Regions.Where(region => region.IsTotal).Select(region => region.Code).ToHashSet<string?>();
        return totals.Count == 0 || totals.Count == Regions.Count ? scores : [.. scores.Where(score => !totals.Contains(score.Region))];
    }
}

/// <param name="IsTotal">Whether it is the sum of the others.</param>
internal sealed record BacktestRegion(string Code, string Name, bool IsTotal = false);

/// <param name="Seconds">The time that its stages took when they were computed; null where it has no forecast.</param>
/// <param name="Message">Why it has no forecast, or else its warnings.</param>
internal sealed record OriginFit(string Variant, DateOnly AsOf, string Release, FitStatus Status, double? Seconds, string Message)
{
    public string? Region { get; init; }

    public DateOnly? Issued { get; init; }
}

internal enum FitStatus
{
    Converged,

    /// <summary>Scored all the same, since leaving out the hard origins would flatter the model.</summary>
    Unconverged,

    Failed,

    /// <summary>Not yet run with these data and settings.</summary>
    Missing,
}
