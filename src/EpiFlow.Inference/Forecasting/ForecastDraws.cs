using EpiFlow.Inference.Sampling;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Measuring;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Forecasting;

/// <summary>Parameter values, and how many stochastic paths are drawn at them.</summary>
internal sealed record ForecastDraw(double[] Parameters, int Paths);

/// <summary>
/// Chooses the parameter values to forecast from. Most of a path's cost is its filter, so paths share one. To keep the precision of the
/// full number of draws, the sample is stratified: draws are ranked by their forecast's mean path, which is cheap, and each run of
/// neighbours is represented by its middle one.
/// </summary>
internal static class ForecastDraws
{
    /// <summary>Each filter also gives the nowcast, growth and activity, which are many numbers each.</summary>
    private const int MaxFilters = 400;

    public static ForecastDraw[] Choose(
        CompiledModel model, SampleResult sample, Resolution resolution, double lastDay, int paths, Execution execution)
    {
        var posterior = sample.Draws.SelectMany(chain => chain).ToList();
        double[][] candidates = [.. Enumerable.Range(0, paths).Select(k =>
            WithLaterSteps(model, posterior[(int)((k + 0.5) * posterior.Count / paths)], execution.Stream(StreamKey.LaterSteps, 0, k)))];
        var shared = (paths + MaxFilters - 1) / MaxFilters;
        var strata = (paths + shared - 1) / shared;

        // A restarted path has no mean without its filter. Its forecast varies mostly by chance, which every path draws afresh.
        var sizes = shared > 1 && model.Definition.Likelihood == LikelihoodKind.Path
            ? ForecastSizes(model, candidates, resolution, lastDay, execution)
            : new double[paths];
        var ranked = Enumerable.Range(0, paths).OrderBy(k => sizes[k]).ToList();

        // Back in the posterior's order, so that a path's place says nothing of its size when regions are added up.
        return
        [
            .. from rank in Enumerable.Range(0, paths)
               group ranked[rank] by (long)rank * strata / paths into stratum
               let middle = stratum.ElementAt((stratum.Count() - (int)(stratum.Key % 2)) / 2)
               orderby middle
               select new ForecastDraw(candidates[middle], stratum.Count()),
        ];
    }

    /// <summary>The steps of random walks after the window follow the fitted parameters, and no data bear on them.</summary>
    private static double[] WithLaterSteps(CompiledModel model, double[] fitted, RandomStream random) =>
        [.. fitted, .. model.Parameters.Priors.Skip(fitted.Length).Select(prior => prior.Quantile(random.Uniform()))];

    /// <summary>The first series' mean total over the forecast; NaN where the values are impossible.</summary>
    private static double[] ForecastSizes(
        CompiledModel model, double[][] candidates, Resolution resolution, double lastDay, Execution execution)
    {
        // A mean is stable at twice the step of a covariance, and only the order of the sizes matters.
        var options = new MeanPathOptions(lastDay, 2 * resolution.Step, Substeps: 1) { ModeTolerance = 1e-4 };
        var sizes = new double[candidates.Length];
        execution.For(candidates.Length, CreateWorker, (worker, k) =>
        {
            var (path, observation) = worker;
            sizes[k] = path.Solve(candidates[k]) is not null ? double.NaN : path.Stops.Index()
                .Where(stop => stop.Item.Day > model.WindowEnd && Array.Exists(stop.Item.Readings, reading => reading.Series == 0))
                .Sum(stop => observation.Means(path.NodeOf(stop.Index), path.StateAt(stop.Index)).Sum());
        });
        return sizes;

        (MeanPath, ObservationModel) CreateWorker()
        {
            var path = new MeanPath(model, options);
            return (path, new Measurements(path).ObservationModels[0]);
        }
    }
}
