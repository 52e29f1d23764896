using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference;

/// <summary>The uses of randomness in sampling, evidence and forecasts. The values lie far from the small keys of other stages.</summary>
internal enum StreamKey
{
    Starts = 0x5A00,
    Rounds,
    Bridge,
    Truncation,
    Rungs,
    Proposals,
    Resampling,
    LaterSteps,
    Paths,
}

internal static class StreamKeyExtensions
{
    /// <summary>The stream for one piece of work. Every piece starts its own, so a saved state need hold none.</summary>
    public static RandomStream Stream(this Execution execution, StreamKey key, int batch, int index) =>
        new(execution.Seed, (ulong)key, (ulong)batch, (ulong)index);
}
