namespace EpiFlow.Inference.Posteriors;

/// <summary>
/// The unnormalised posterior density over free (unconstrained) coordinates: prior × Jacobian × likelihood. Anything undefined
/// counts as impossible. It serves one thread.
/// </summary>
internal sealed class UnconstrainedDensity(IPosterior posterior)
{
    private readonly LogLikelihood _likelihood = posterior.CreateLikelihood();
    private readonly double[] _values = new double[posterior.Parameters.Count];

    /// <summary>The log density is finite or minus infinity, and the log-likelihood is meaningful only in the first case.</summary>
    public (double LogDensity, double LogLikelihood) At(ReadOnlySpan<double> free)
    {
        var logJacobian = posterior.Parameters.ToValues(free, _values);
        var logPrior = logJacobian + posterior.Parameters.LogPrior(_values);
        var logLikelihood = double.IsFinite(logPrior) ? _likelihood(_values) : double.NegativeInfinity;
        return (double.IsFinite(logLikelihood) ? logPrior + logLikelihood : double.NegativeInfinity, logLikelihood);
    }
}
