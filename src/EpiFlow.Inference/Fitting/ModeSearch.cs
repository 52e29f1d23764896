using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Fitting;

/// <summary>Finds the regions worth an exact climb, from the prior alone.</summary>
internal sealed class ModeSearch(CompiledModel model, Execution execution)
{
    private const int MaxPriorDraws = 500;

    // Rough modes closer than this in cost are taken for the same one, and those further than the second number for hopeless.
    private const double SameMode = 0.3;
    private const double Hopeless = 15;

    /// <summary>Possible starting values: the priors' medians, then draws from the prior.</summary>
    /// <exception cref="Models.ModelException">The model is impossible at all of them.</exception>
    public List<double[]> Starts(int count, Resolution resolution, RandomStream random)
    {
        var filter = Likelihoods.Create(model, resolution);
        var draws = Enumerable.Range(0, MaxPriorDraws)
            .Select(_ => model.Parameters.Priors.Select(prior => prior.Quantile(0.02 + (0.96 * random.Uniform()))).ToArray());
        var starts = draws.Prepend(model.Parameters.Medians()).Where(IsPossible).Take(count).ToList();
        return starts.Count > 0 || IsPossible(model.Parameters.Medians())
            ? starts
            : throw filter.Explain().Refuse("at the priors' medians, and at every draw from the priors that was tried");

        bool IsPossible(double[] values)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            return double.IsFinite(filter.LogLikelihood(values));
        }
    }

    /// <summary>The distinct modes of the rough likelihood that the starts lead to, best first, in free coordinates.</summary>
    public List<double[]> RoughModes(List<double[]> starts, Resolution resolution)
    {
        var modes = new LocalMode?[starts.Count];
        execution.For(
            starts.Count,
            () => new FisherScoring(model.Parameters, new(Source, execution with { Threads = 1 })),
            (scoring, k) => modes[k] = scoring.Climb(model.Parameters.ToFree(starts[k]), tolerance: 0.01));
        var ranked = modes.OfType<LocalMode>().OrderBy(mode => mode.Cost).ToList();
        return [.. ranked
            .Where((mode, k) => k == 0 || (mode.Cost > ranked[k - 1].Cost + SameMode && mode.Cost < ranked[0].Cost + Hopeless))
            .Select(mode => mode.Free)];

        // A path that restarts stays near the data from any start, whereas the rough likelihood's single path would lose them.
        Residuals.Source Source() =>
            model.Definition.Likelihood == LikelihoodKind.Restart ? Residuals.Exact(model, resolution) : Residuals.Rough(model, resolution);
    }

    /// <summary>The best point that CMA-ES finds on the exact posterior, in free coordinates.</summary>
    public double[] Evolve(double[] start, Resolution resolution)
    {
        var space = model.Parameters;
        var low = Quantiles(0.16);
        var high = Quantiles(0.84);
        return CmaEs.Minimise(CreateObjective, space.ToFree(start), [.. high.Zip(low, (a, b) => (a - b) / 2)], execution);

        double[] Quantiles(double level) => space.ToFree([.. space.Priors.Select(prior => prior.Quantile(level))]);

        Objective CreateObjective()
        {
            var filter = Likelihoods.Create(model, resolution);
            var values = new double[space.Count];
            return free =>
            {
                space.ToValues(free, values);
                return -filter.LogLikelihood(values) - space.LogPrior(values);
            };
        }
    }
}
