using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Measuring;

namespace EpiFlow.Models.Likelihood;

/// <summary>
/// A Gaussian likelihood in innovations form: <c>log p = -Σ (z² / 2 + log s + log(2π) / 2)</c>, where each datum lies z standard
/// deviations s from what the earlier data predict. Its properties describe the parameters that were last evaluated.
/// <see cref="Likelihoods.Create"/> makes one, and it serves one thread.
/// </summary>
internal interface ILikelihood
{
    /// <summary>The path about which the model is linearised.</summary>
    MeanPath Path { get; }

    /// <summary>The data, and their means on that path.</summary>
    Measurements Measurements { get; }

    /// <summary>Whether the path, and so the means and the gains, depend on the data.</summary>
    bool FollowsData { get; }

    /// <summary>How many of the path's stops lie in the window.</summary>
    int WindowStops { get; }

    /// <summary>The standardised innovations z.</summary>
    double[] Residuals { get; }

    /// <summary>The logs of the innovations' standard deviations s.</summary>
    double[] LogScales { get; }

    /// <summary>The mean square of the residuals, which is about 1 where the model fits.</summary>
    double Misfit { get; }

    /// <summary>Whether the last parameters may have failed only because the steps were too long for them.</summary>
    bool MayBeUnstable { get; }

    /// <summary>
    /// The log density of the data; minus infinity where the parameters are impossible, for the reason in <see cref="Explain"/>.
    /// </summary>
    double LogLikelihood(ReadOnlySpan<double> parameters);

    /// <summary>Why the last parameters were impossible.</summary>
    Fault Explain();

    /// <summary>Each datum's variance about its mean on the path.</summary>
    double[] Variances();

    /// <summary>Each datum's mean given the data of the earlier batches.</summary>
    double[] Predictions();

    /// <summary>
    /// Turns deviations of the data from their means into independent standard normal numbers, in place, with the path and the gains
    /// held as they are.
    /// </summary>
    void Whiten(Span<double> data);

    /// <summary>The inverse of <see cref="Whiten"/>.</summary>
    void Colour(Span<double> noise);
}
