using EpiFlow.Inference.Posteriors;
using EpiFlow.Models.Likelihood;

namespace EpiFlow.Inference.Fitting;

/// <summary>The log-likelihood at many points, where there is no fit to choose the steps.</summary>
internal static class LikelihoodTable
{
    private const int Sample = 32;
    private const int MaxProbes = 12;
    private const int MaxHalvings = 5;

    /// <summary>A point whose misfit is this many times the best is far from the data.</summary>
    private const double Far = 3;

    /// <summary>
    /// The steps meet the tolerance at the best-fitting points of an even sample. A point far from the data has its own steps halved
    /// until its value settles to a fraction of a per cent.
    /// </summary>
    public static double[] Evaluate(Problem problem, IReadOnlyList<double[]> points, FitOptions options, Execution execution)
    {
        if (points.Count == 0)
        {
            return [];
        }

        var (resolution, farMisfit) = ChooseSteps(problem, points, options, execution);
        var values = new double[points.Count];
        execution.For(points.Count, () => new List<ILikelihood> { Likelihoods.Create(problem.Model, resolution) }, (filters, k) =>
        {
            values[k] = filters[0].LogLikelihood(points[k]);
            var settled = double.IsFinite(values[k]) ? filters[0].Misfit <= farMisfit : !filters[0].MayBeUnstable;
            for (var level = 1; level <= MaxHalvings && !settled; level++)
            {
                if (level == filters.Count)
                {
                    filters.Add(Likelihoods.Create(problem.Model, new Resolution(resolution.Step / (1 << level), resolution.Substeps)));
                }

                var finer = filters[level].LogLikelihood(points[k]);
                settled = Math.Abs(finer - values[k]) <= 0.02 * Math.Abs(finer);
                values[k] = finer;
            }
        });
        return values;
    }

    private static (Resolution Resolution, double FarMisfit) ChooseSteps(
        Problem problem, IReadOnlyList<double[]> points, FitOptions options, Execution execution)
    {
        var steps = new StepChooser(problem.Model);
        var filter = Likelihoods.Create(problem.Model, steps.FromRates(problem.Parameters.Medians()));
        var count = Math.Min(points.Count, Sample);
        var ranked = Enumerable.Range(0, count).Select(k => points[(int)((long)k * points.Count / count)])
            .Select(point => (Point: point, Misfit: double.IsFinite(filter.LogLikelihood(point)) ? filter.Misfit : double.PositiveInfinity))
            .OrderBy(probe => probe.Misfit).ToList();
        var farMisfit = Far * Math.Max(1, ranked[0].Misfit);
        var probes = ranked.Where(probe => probe.Misfit <= farMisfit).Select(probe => probe.Point).Take(MaxProbes).ToList();
        return (steps.Refine(steps.FromRates(probes[0]), probes, options.Tolerance, execution.Cancellation), farMisfit);
    }
}
