namespace EpiFlow.Reports.Results;

/// <summary>What someone needs to repeat a run.</summary>
internal sealed record Provenance(string Pipeline, string RunId, DateTimeOffset Created, string Version, ulong Seed)
{
    public IReadOnlyList<SourceFile> Sources { get; init; } = [];

    /// <summary>The options that made the run an experiment.</summary>
    public IReadOnlyList<string> Overrides { get; init; } = [];

    public IReadOnlyList<KeyValuePair<string, string>> Settings { get; init; } = [];
}

/// <summary>A file that a source was read from. A source that joins several releases has one of these for each.</summary>
internal sealed record SourceFile(string Source, string Kind, string File, string Sha256)
{
    public string? Publisher { get; init; }

    public string? Licence { get; init; }

    public string? Url { get; init; }

    /// <summary>The date of its newest figure; null for a source that has no dates.</summary>
    public DateOnly? Through { get; init; }
}
