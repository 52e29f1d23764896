using EpiFlow.Inference.Fitting;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Priors;

namespace EpiFlow.Inference.Posteriors;

/// <summary>
/// A model and the data in its window. Making one checks the model, and throws a <see cref="Models.ModelException"/> if it cannot work.
/// </summary>
internal sealed class Problem(ModelDefinition definition, IReadOnlyList<ObservedSeries> series)
{
    public CompiledModel Model { get; } = new(definition, series);

    public ParameterSpace Parameters => Model.Parameters;

    public IPosterior Posterior(FitResult fit) => new FittedPosterior(Model, fit);

    private sealed class FittedPosterior(CompiledModel model, FitResult fit) : IPosterior
    {
        private readonly Lazy<(FrozenCovariance Covariance, double Step)> _frozen = new(() =>
        {
            var filter = new KalmanFilter(model, fit.Resolution with { SinglePrecision = false });
            filter.LogLikelihood(fit.Map);

            // The surrogate's path is a fixed factor coarser than the exact one, and never beyond the step that is stable.
            var stable = new StepChooser(model).FromRates(fit.Map).Step;
            return (new(filter, fit.Map), Math.Min(stable, 3 * fit.Resolution.Step / fit.Resolution.Substeps));
        });

        public ParameterSpace Parameters => model.Parameters;

        public double[] Mode => fit.Map;

        public double[][] Hessian => fit.Hessian;

        public double[][] Fisher => fit.Fisher;

        public LogLikelihood CreateLikelihood() => new KalmanFilter(model, fit.Resolution).LogLikelihood;

        public Surrogate CreateSurrogate() => new FrozenLikelihood(model, _frozen.Value.Covariance, _frozen.Value.Step).Evaluate;
    }
}
