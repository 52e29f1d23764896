namespace EpiFlow.Inference.Sampling;

internal enum SampleMethod
{
    /// <summary>Hamiltonian trajectories steered by the surrogate and accepted by the exact posterior.</summary>
    Hamiltonian,

    /// <summary>The affine-invariant ensemble sampler.</summary>
    Ensemble,

    /// <summary>Importance resampling from the Laplace approximation, or the Hamiltonian sampler where that will not do.</summary>
    Laplace,
}

internal sealed record SampleOptions
{
    public SampleMethod Method { get; init; } = SampleMethod.Hamiltonian;

    /// <summary>At least 4.</summary>
    public int Chains { get; init; } = 4;

    /// <summary>Sampling goes on until every parameter's R-hat is under this. Above 1.</summary>
    public double MaxRhat { get; init; } = 1.01;

    /// <summary>Sampling goes on until every parameter's bulk and tail effective sample sizes reach this. At least 1.</summary>
    public double MinEss { get; init; } = 400;

    /// <summary>The draws in each chain at which sampling gives up. At least 20.</summary>
    public int MaxDraws { get; init; } = 10_000;
}
