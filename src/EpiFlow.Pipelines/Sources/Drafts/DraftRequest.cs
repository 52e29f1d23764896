using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Sources.Drafts;

/// <summary>What a user says of a data file from which a pipeline is to be written. Each setting may be absent.</summary>
/// <param name="Source">The source's settings, with the file's path as it was given.</param>
internal sealed record DraftRequest(Setting Source)
{
    public required Setting Disease { get; init; }

    public required Setting GenerationTime { get; init; }

    public required Setting Delay { get; init; }

    public required Setting Outcome { get; init; }

    /// <summary>A number for one place, or the path of a table of places.</summary>
    public required Setting Population { get; init; }

    /// <summary>The number of people that the values are rates of.</summary>
    public required Setting Per { get; init; }
}
