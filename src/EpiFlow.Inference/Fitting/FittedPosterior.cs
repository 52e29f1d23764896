using EpiFlow.Inference.Posteriors;
using EpiFlow.Models.Compilation;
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
    private readonly Lazy<Func<Surrogate>> _surrogates;

    public FittedPosterior(CompiledModel model, FitResult fit)
    {
        _model = model;
        _fit = fit;
        _surrogates = new(SurrogateLikelihood.Supports(model) ? Freeze : FitSurface);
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

    public Surrogate CreateSurrogate() => _surrogates.Value();

    private Func<Surrogate> FitSurface()
    {
        var surface = new InnovationSurface(Residuals.Exact(_model, Precise), Parameters, Mode, Fisher);
        return () => new SurfaceLikelihood(surface).Evaluate;
    }

    private Func<Surrogate> Freeze()
    {
        var filter = new KalmanFilter(_model, Precise);
        filter.LogLikelihood(Mode);

        // A mean is stable at twice the step of a covariance.
        var stable = 2 * new StepChooser(_model).FromRates(Mode).Step;
        var step = Math.Min(stable, Coarseness * _fit.Resolution.Step / _fit.Resolution.Substeps);
        var frozen = new FrozenCovariance(filter, Mode);
        return () => new SurrogateLikelihood(_model, frozen, step).Evaluate;
    }
}

internal static class FittedPosteriorExtensions
{
    public static IPosterior Posterior(this Problem problem, FitResult fit) => new FittedPosterior(problem.Model, fit);
}
