using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Ensembles;
using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Pooled;
using EpiFlow.Forecasts.Vintages;
using EpiFlow.Inference;
using EpiFlow.Inference.Series;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Stages.Ensembles;

/// <summary>
/// The stage that sees all regions at once: the ready-made model shares what they say, the pooled regression learns from them, and
/// the two are combined. It uses nothing but the vintage, so a night's run and a backtest of that night agree.
/// </summary>
internal sealed class EnsembleStage(Pipeline pipeline, Execution execution)
{
    /// <summary>Raised whenever the same histories and settings would give other forecasts.</summary>
    public const int Version = 2;

    private readonly EnsembleOptions _options = pipeline.Ensemble ?? new();

    private int Horizons => pipeline.Stages.Forecast.Periods;

    public EnsembleResult Run(IReadOnlyList<EnsembleInput> regions)
    {
        var origin = regions.Max(region => region.History.End);
        var parts = regions.Where(region => region.Region is not { IsTotal: true }).ToList();
        var together = parts.Count > 0 ? Forecast(parts, origin) : null;
        List<RegionEnsemble?> results = [.. together?.Results ?? []];
        if (regions.FirstOrDefault(region => region is { Region.IsTotal: true, IsChosen: true }) is { } total)
        {
            // The total has its own fit, which gives its R and nowcast. Its headline is the sum of its parts, path by path.
            var alone = Forecast([total], origin);
            var summed = together is null || pipeline.Ensemble is null
                ? null
                : SummedTotal.Of(together.Vintage, together.Headlines, alone.Vintage.Regions[0], _options, execution.Seed);
            results.Add(summed is null || alone.Results[0] is not { } own
                ? alone.Results[0]
                : own with { Combined = summed.Horizons, IsSummed = true, Paths = pipeline.NeedsDetail ? summed.Paths : null });
        }

        return new(origin, [.. results.OfType<RegionEnsemble>()]);
    }

    private Forecasted Forecast(List<EnsembleInput> regions, DateOnly origin)
    {
        var vintage = ObservedHistory.Together([.. regions.Select(region => region.History)], origin, pipeline.Data.Observations[0].Per);
        var analysis = pipeline.Disease is { } disease
            ? new SeriesAnalysis(disease, vintage, [.. regions.Select(region => region.Fit)], Horizons)
            : null;
        var compartments = analysis?.Forecasts ?? [.. regions.Select(region => OwnForecast(region, origin))];
        var trusted = compartments.Zip(regions, (forecast, region) => region.Converged ? forecast : null).ToList();
        var pooled = pipeline.Ensemble is null ? null : new PooledForecaster().Forecast(vintage, Horizons);
        List<MemberForecasts> members = [new(RunReport.AverageName, trusted)];
        members.AddRange(pooled is null ? [] : [new MemberForecasts(PooledForecaster.ModelName, pooled)]);
        var combined = Ensemble.Combine(vintage, members, _options, execution.Seed);

        var results = new RegionEnsemble?[regions.Count];
        execution.For(regions.Count, () => regions, (_, index) => results[index] = regions[index].IsChosen ? Result(index) : null);
        return new(vintage, [.. combined.Select(forecast => forecast?.Headline)], results);

        RegionEnsemble? Result(int index)
        {
            if (combined[index] is not { } forecast)
            {
                return null;
            }

            EnsembleMemberResult?[] own =
                [Member(RunReport.AverageName, compartments[index], forecast), Member(
                    PooledForecaster.ModelName, pooled?[index], forecast)];
            var result = new RegionEnsemble(regions[index].Region?.Code, [.. own.OfType<EnsembleMemberResult>()])
            {
                Combined = pipeline.Ensemble is null ? null : forecast.Headline.Horizons,
            };
            return !pipeline.NeedsDetail ? result : result with
            {
                Paths = forecast.Headline.Paths,
                Details = analysis?.Details(index),
                Scenarios = analysis is null ? [] : [.. Scenarios(analysis, index)],
                Rows = analysis is null ? [] : Rows(regions[index].Rows, origin),
            };
        }
    }

    private static RegionForecast? OwnForecast(EnsembleInput region, DateOnly origin) =>
        region.OwnForecast(origin) is { } horizons ? new RegionForecast(horizons) : null;

    private static EnsembleMemberResult? Member(string name, RegionForecast? own, EnsembleForecast combined) =>
        own is null ? null : new(name, own.Horizons, combined.Weights[name]);

    /// <summary>
    /// As in a model of one's own, a scenario's activity applies to both sides of a contact, so transmission changes by its square.
    /// </summary>
    private IEnumerable<IReadOnlyList<Estimate>> Scenarios(SeriesAnalysis analysis, int region) =>
        from scenario in pipeline.Stages.Forecast.Scenarios
        let activity = ScenarioSettings.Factor(scenario)
        select analysis.Under(new SeriesScenario(activity * activity, scenario.After), region)?.Horizons ?? [];

    /// <summary>Age groups are forecast as regions are: each by its own filter, and sharing what they have in common.</summary>
    private List<RegionEnsemble> Rows(IReadOnlyList<ObservedHistory> rows, DateOnly origin)
    {
        if (rows.Count == 0)
        {
            return [];
        }

        var inputs = rows.Select(row => new EnsembleInput(new(row.Region.Code, row.Region.Code, row.Region.Population), row)
        {
            Fit = row.Fit(pipeline),
        });
        var brief = new EnsembleStage(pipeline with { NeedsDetail = false }, execution with { Threads = 1 });
        return [.. brief.Forecast([.. inputs], origin).Results.OfType<RegionEnsemble>()];
    }

    /// <summary>Some regions' forecasts, each list in the vintage's order.</summary>
    private sealed record Forecasted(Vintage Vintage, IReadOnlyList<RegionForecast?> Headlines, IReadOnlyList<RegionEnsemble?> Results);
}
