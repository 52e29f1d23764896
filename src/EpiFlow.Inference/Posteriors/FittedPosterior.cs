using EpiFlow.Inference.Fitting;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Priors;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Posteriors;

/// <summary>A compartment model's posterior, integrated with the steps that its fit chose.</summary>
internal sealed class FittedPosterior : IPosterior
{
    private readonly CompiledModel _model;
    private readonly FitResult _fit;
    private readonly Lazy<(FrozenCovariance Covariance, double Step)> _frozen;

    public FittedPosterior(CompiledModel model, FitResult fit) => (_model, _fit, _frozen) = (model, fit, new(Freeze));

    public ParameterSpace Parameters => _model.Parameters;

    public double[] Mode => _fit.Map;

    public double[][] Fisher => _fit.Fisher;

    public double[][] MeasureHessian(Execution execution)
    {
        var likelihoods = new WorkerPool<LogLikelihood>(() => PreciseFilter().LogLikelihood, execution);
        return Hessian.At(Mode, CreateMatrix.DenseOfRowArrays(Fisher), Parameters, likelihoods).ToRowArrays();
    }

    public LogLikelihood CreateLikelihood() => new KalmanFilter(_model, _fit.Resolution).LogLikelihood;

    public Surrogate CreateSurrogate() => new FrozenLikelihood(_model, _frozen.Value.Covariance, _frozen.Value.Step).Evaluate;

    private KalmanFilter PreciseFilter() => new(_model, _fit.Resolution with { SinglePrecision = false });

    private (FrozenCovariance, double) Freeze()
    {
        var filter = PreciseFilter();
        filter.LogLikelihood(Mode);

        // The surrogate's path is a fixed factor coarser than the exact one. A mean is stable at twice a covariance's step.
        var stable = 2 * new StepChooser(_model).FromRates(Mode).Step;
        return (new(filter, Mode), Math.Min(stable, 3 * _fit.Resolution.Step / _fit.Resolution.Substeps));
    }
}
