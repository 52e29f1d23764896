using EpiFlow.Models.Priors;

namespace EpiFlow.Inference.Posteriors;

/// <summary>A log-likelihood at some parameter values; minus infinity where they are impossible. It serves one thread.</summary>
internal delegate double LogLikelihood(ReadOnlySpan<double> values);

/// <summary>
/// A cheap approximation to the log-likelihood that also fills in its gradient; minus infinity where it fails. It serves one thread.
/// </summary>
internal delegate double Surrogate(ReadOnlySpan<double> values, Span<double> gradient);

/// <summary>A fitted posterior, as the samplers and the evidence methods see it. Its members may be called from any thread.</summary>
internal interface IPosterior
{
    ParameterSpace Parameters { get; }

    /// <summary>The parameter values at the mode.</summary>
    double[] Mode { get; }

    /// <summary>The Fisher information at the mode, over the parameter values: the likelihood's curvature, never indefinite.</summary>
    double[][] Fisher { get; }

    /// <summary>The Hessian of minus the log posterior at the mode, at the cost of a likelihood for each pair of parameters.</summary>
    double[][] MeasureHessian(Execution execution);

    LogLikelihood CreateLikelihood();

    Surrogate CreateSurrogate();
}
