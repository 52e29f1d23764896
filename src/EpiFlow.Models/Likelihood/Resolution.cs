namespace EpiFlow.Models.Likelihood;

/// <summary>How finely the likelihood's differential equations are integrated.</summary>
/// <param name="Step">The longest step for the covariance, in days.</param>
/// <param name="Substeps">
/// The mean path's steps within each of those: an even number. The mean is cheap, and the likelihood sensitive to it.
/// </param>
/// <param name="SinglePrecision">Whether the covariance is held in 32 bits. The mean and the residuals always have 64.</param>
internal sealed record Resolution(double Step, int Substeps, bool SinglePrecision = false);
