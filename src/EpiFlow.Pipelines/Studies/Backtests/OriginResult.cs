using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Results;
using EpiFlow.Forecasts.Vintages;
using EpiFlow.Inference.Evidence;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Reports.Backtests;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Studies.Backtests;

/// <summary>What was known and forecast at one origin.</summary>
/// <param name="AsOf">The release's last day.</param>
/// <param name="Data">Null where the release gives no observations.</param>
/// <param name="Variants">In the pipeline file's order.</param>
internal sealed record OriginResult(DateOnly AsOf, ObserveResult? Data, IReadOnlyList<OriginVariant> Variants)
{
    private static readonly IForecaster[] Baselines = [new FlatBaseline(), new TrendBaseline()];

    public bool IsFinished => Variants.All(variant => variant.Forecast is not null);

    /// <summary>Scores each variant, their average and the baselines, at every horizon that has an outcome.</summary>
    public IEnumerable<ScoredForecast> Scores(ObserveResult outcomes, int horizons)
    {
        var totals = outcomes.Series[0].Periods.ToDictionary(period => period.End, Totals.Total);
        return Data is null ? [] :
            from model in Models(Data, horizons)
            from horizon in Enumerable.Range(1, model.Estimates.Count)
            let end = End(Data, horizon)
            let observed = totals.GetValueOrDefault(end)
            where observed is not null
            select new ScoredForecast(model.Name, AsOf, horizon, end, observed.Value, model.Estimates[horizon - 1])
            {
                Converged = model.Converged,
            };
    }

    private static DateOnly End(ObserveResult data, int horizon) => data.End.AddDays(horizon * data.PeriodDays());

    private IEnumerable<(string Name, bool Converged, IReadOnlyList<Estimate> Estimates)> Models(ObserveResult data, int horizons)
    {
        foreach (var variant in Variants.Where(variant => variant.Forecast is not null))
        {
            yield return (variant.Fit.Variant, variant.Converged, Headline(variant.Forecast!));
        }

        if (Variants.Count > 1 && IsFinished)
        {
            var average = ModelAverage.ByEvidence(
                [.. Variants.Select(variant => variant.Forecast!)], [.. Variants.Select(variant => variant.LogEvidence)]);
            yield return (RunReport.AverageName, Variants.All(variant => variant.Converged), Headline(average));
        }

        var vintage = new Vintage(data.End, data.PeriodDays(), [new RegionHistory("", null, [.. data.SinceStart()])]);
        foreach (var baseline in Baselines)
        {
            yield return (baseline.Name, true, baseline.Forecast(vintage, horizons)[0]?.Horizons ?? []);
        }

        List<Estimate> Headline(ForecastResult forecast)
        {
            var byDate = forecast.Series
                .Where(point => point is { Kind: PathKind.Stochastic, Row: ForecastResult.All } && point.Series == data.Series[0].Name)
                .ToDictionary(point => data.Start.AtDay(point.Day), point => point.Value);
            return [.. Enumerable.Range(1, horizons).Select(horizon => byDate[End(data, horizon)])];
        }
    }
}

/// <param name="Fit">What became of it.</param>
/// <param name="Forecast">Null where it failed or has not been run.</param>
/// <param name="LogEvidence">0 where there is no other variant to weigh it against.</param>
internal sealed record OriginVariant(OriginFit Fit, ForecastResult? Forecast, double LogEvidence)
{
    public bool Converged => Fit.Status == FitStatus.Converged;
}
