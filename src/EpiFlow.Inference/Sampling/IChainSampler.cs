namespace EpiFlow.Inference.Sampling;

/// <summary>A way of moving independent chains through a posterior, one round at a time.</summary>
internal interface IChainSampler
{
    /// <summary>
    /// How many draws to make for each effective one asked for, before the first check. R-hat seldom passes sooner, and a run that did
    /// would owe it to luck.
    /// </summary>
    double MinDrawsPerEffective { get; }

    /// <summary>Places the chains apart, ready for warm-up.</summary>
    SamplerState Start(int chains, Execution execution);

    /// <summary>Runs one window of warm-up, and decides whether another is needed.</summary>
    SamplerState WarmUp(SamplerState state, Execution execution);

    /// <summary>Adds <paramref name="count"/> draws to every chain.</summary>
    SamplerState Draw(SamplerState state, int count, Execution execution);

    /// <summary>Roughly how many draws in each chain cost as much as the next window of warm-up.</summary>
    double WindowCost(SamplerState state);
}
