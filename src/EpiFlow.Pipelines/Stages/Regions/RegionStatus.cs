using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Stages.Regions;

/// <summary>What became of a region in a run. Published files write it in snake case.</summary>
internal enum RegionStatus
{
    Ok,

    /// <summary>The source has no counts for it in the window.</summary>
    NoData,

    /// <summary>A model of one's own needs a population, and nothing gives one.</summary>
    NoPopulation,

    /// <summary>It was fitted, but its sampler did not converge.</summary>
    Unconverged,

    Failed,
}

/// <summary>Why a region has no results.</summary>
/// <param name="Status">The kind of fault.</param>
/// <param name="Error">What a pipeline of that region alone would stop with.</param>
internal sealed record RegionFailure(RegionStatus Status, Exception Error)
{
    public string Reason => Faults.Describe(Error);
}
