namespace EpiFlow.Inference.Fitting;

internal enum FitMethod
{
    /// <summary>Fisher scoring from several starts in the prior.</summary>
    Local,

    /// <summary>The covariance matrix adaptation evolution strategy, with a local finish.</summary>
    Cmaes,
}

internal sealed record FitOptions
{
    public FitMethod Method { get; init; } = FitMethod.Local;

    /// <summary>How many starting points to climb from: the prior's medians, then draws from the prior. At least 1.</summary>
    public int Starts { get; init; } = 4;

    /// <summary>The integration error allowed in the log-likelihood at the mode. Steps are shortened until it is met. Above 0.</summary>
    public double Tolerance { get; init; } = 0.01;
}
