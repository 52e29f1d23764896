using EpiFlow.Inference.Posteriors;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Covariances;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Priors;
using EpiFlow.Models.Surrogates;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Fitting;

/// <summary>A compartment model's posterior, integrated with the steps that its fit chose.</summary>
internal sealed class FittedPosterior : IPosterior
{
    /// <summary>The surrogate's step over the exact mean path's. Its error costs a little acceptance, and never any accuracy.</summary>
    private const double Coarseness = 6;

    private readonly CompiledModel _model;
    private readonly FitResult _fit;
    private readonly Lazy<(FrozenCovariance Covariance, double Step)> _frozen;

    public FittedPosterior(CompiledModel model, FitResult fit)
    {
        _model = model;
        _fit = fit;
        _frozen = new(Freeze);
    }

    public ParameterSpace Parameters => _model.Parameters;

    public double[] Mode => _fit.Map;

    public double[][] Fisher => _fit.Fisher;

    private Resolution Precise => _fit.Resolution with { SinglePrecision = false };

    public double[][] MeasureHessian(Execution execution)
    {
        var likelihoods = new WorkerPool<LogLikelihood>(() => Likelihoods.Create(_model, Precise).LogLikelihood, execution);
        return Hessian.At(Mode, CreateMatrix.DenseOfRowArrays(Fisher), Parameters, likelihoods).ToRowArrays();
    }

    public LogLikelihood CreateLikelihood() => Likelihoods.Create(_model, _fit.Resolution).LogLikelihood;

    public Surrogate CreateSurrogate() => new SurrogateLikelihood(_model, _frozen.Value.Covariance, _frozen.Value.Step).Evaluate;

    private (FrozenCovariance, double) Freeze()
    {
        var filter = new KalmanFilter(_model, Precise);
        filter.LogLikelihood(Mode);

        // A mean is stable at twice the step of a covariance.
        var stable = 2 * new StepChooser(_model).FromRates(Mode).Step;
        return (new(filter, Mode), Math.Min(stable, Coarseness * _fit.Resolution.Step / _fit.Resolution.Substeps));
    }
}

internal static class FittedPosteriorExtensions
{
    public static IPosterior Posterior(this Problem problem, FitResult fit) => new FittedPosterior(problem.Model, fit);
}
