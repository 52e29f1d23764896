namespace EpiFlow.Inference.Sampling;

/// <summary>What a sampler's next round is for, in the order in which they come. The phases of warm-up follow Stan's.</summary>
internal enum SamplerPhase
{
    /// <summary>One short window that brings the chains in from their dispersed starts.</summary>
    BurnIn,

    /// <summary>Growing windows, after each of which the metric and the surrogate's correction are estimated again.</summary>
    Adaptation,

    /// <summary>One short window that tunes the Hamiltonian sampler's step size to the final metric.</summary>
    StepSizeTuning,

    /// <summary>Warm-up is over, and the draws are kept.</summary>
    Drawing,
}
