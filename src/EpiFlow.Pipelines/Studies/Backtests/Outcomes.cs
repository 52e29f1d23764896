using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Regions;

namespace EpiFlow.Pipelines.Studies.Backtests;

/// <summary>What a backtest scores against: the first series' totals, by region and period. No forecast ever sees them.</summary>
internal sealed class Outcomes
{
    private readonly Dictionary<(string? Region, DateOnly End), double> _totals = [];

    /// <summary>The ends of the periods that have an outcome in any region, in order.</summary>
    public IReadOnlyList<DateOnly> Dates => field ??= [.. _totals.Keys.Select(key => key.End).Distinct().Order()];

    public double? this[string? region, DateOnly end] => _totals.TryGetValue((region, end), out var total) ? total : null;

    /// <summary>From the newest release.</summary>
    public static Outcomes Of(RunSteps newest)
    {
        var outcomes = new Outcomes();
        foreach (var region in newest.Chosen.Where(region => region.Failure is null))
        {
            outcomes.Add(region.Region?.Code, region.Observe.Result);
        }

        return outcomes;
    }

    /// <summary>
    /// From a file of final counts, which is taken as it is: in the same periods as the newest release, but not screened.
    /// </summary>
    public static Outcomes Of(RunSteps newest, DataSettings settings, SourceData final)
    {
        settings = settings with { Screening = ScreeningSettings.Off };
        var ingested = newest.Data.Ingest.Result;
        ingested = ingested with { Sources = [.. ingested.Sources.Select(source => source.Name == final.Name ? final : source)] };
        var list = newest.HasRegions ? new RegionList(settings, ingested) : null;
        var outcomes = new Outcomes();
        foreach (var steps in newest.Chosen.Where(region => region.Failure is null))
        {
            var sources = steps.Region is { } region ? list!.SourcesOf(region) : ingested;
            if (!RegionalTotal.HasCounts(sources.Sources.FirstOrDefault(source => source.Name == final.Name)))
            {
                continue;
            }

            var own = settings with
            {
                Observations = [settings.Observations[0] with { Incomplete = null }],
                Cohorts = settings.Cohorts with { Total = steps.Region?.Population ?? settings.Cohorts.Total },
                Window = WindowOf(sources.Source(final.Name), steps.Observe.Result),
            };
            outcomes.Add(steps.Region?.Code, ObserveStage.Run(own, sources));
        }

        return outcomes;
    }

    /// <summary>All of the file, in periods that end on the same days as the release's, wherever the file starts.</summary>
    private static WindowSettings WindowOf(SourceData final, ObserveResult release)
    {
        var counts = final.Table.Counts();
        var before = counts.Periods[0].End.AddDays(-counts.PeriodDays);
        var periods = (int)Math.Ceiling((before.DayNumber - release.Start.DayNumber) / (double)release.PeriodDays());
        return new(release.Start.AddDays(periods * release.PeriodDays()), null) { Dated = release.Dated };
    }

    private void Add(string? region, ObserveResult observed)
    {
        foreach (var period in observed.Series[0].Periods)
        {
            if (period.Total() is { } total)
            {
                _totals[(region, period.End)] = total;
            }
        }
    }
}
