using EpiFlow.Forecasts.Distributions;

namespace EpiFlow.Reports.Results;

/// <summary>What the run before this one published, as far as a comparison needs it.</summary>
internal sealed record PreviousRun(string Id)
{
    /// <summary>False where its files were missing or damaged, and so everything else is empty.</summary>
    public bool Readable { get; init; } = true;

    public ILookup<string, Observation> Observations { get; init; } = Array.Empty<Observation>().ToLookup(_ => "");

    /// <summary>The headline forecast by series and period.</summary>
    public IReadOnlyDictionary<(string Series, DateOnly PeriodEnd), Interval> Forecast { get; init; } =
        new Dictionary<(string, DateOnly), Interval>();

    public IReadOnlyDictionary<DateOnly, Interval> Reproduction { get; init; } = new Dictionary<DateOnly, Interval>();

    public IReadOnlyDictionary<string, double> Weights { get; init; } = new Dictionary<string, double>();

    public DateOnly? FittedEnd =>
        Observations.SelectMany(series => series).Where(observation => observation.Fitted)
            .Max(observation => (DateOnly?)observation.PeriodEnd);
}
