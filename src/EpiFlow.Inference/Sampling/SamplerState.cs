using System.Text.Json.Serialization;
using EpiFlow.Inference.Sampling.Adaptation;

namespace EpiFlow.Inference.Sampling;

/// <summary>
/// Everything that a sampler knows between two rounds. Each round starts from this alone, so a resumed run equals an unbroken one.
/// It is never changed once made, and holds only finite numbers, so that it can be stored as JSON.
/// </summary>
internal sealed record SamplerState
{
    public const int CurrentVersion = 3;

    /// <summary>The length of the windows that begin and end warm-up. Those between them are longer.</summary>
    public const int ShortWindow = 20;

    public int Version { get; init; } = CurrentVersion;

    public required SampleMethod Method { get; init; }

    public required ChainState[] Chains { get; init; }

    /// <summary>How many rounds are done, those of warm-up included.</summary>
    public int Round { get; init; }

    /// <summary>The length of the next round of warm-up; zero once warm-up is over.</summary>
    public required int Window { get; init; }

    /// <summary>It follows from the round and the window, which are what is stored.</summary>
    [JsonIgnore]
    public SamplerPhase Phase => Window switch
    {
        0 => SamplerPhase.Drawing,
        _ when Round == 0 => SamplerPhase.BurnIn,
        ShortWindow => SamplerPhase.StepSizeTuning,
        _ => SamplerPhase.Adaptation,
    };

    /// <summary>False where warm-up gave up in a way that leaves the diagnostics untrustworthy.</summary>
    public bool Settled { get; init; } = true;

    /// <summary>How many moves a chain makes for each draw that it keeps.</summary>
    public int Thinning { get; init; } = 1;

    /// <summary>Null for the ensemble sampler, which has nothing to tune.</summary>
    public Tuning? Tuning { get; init; }
}
