namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>What a fetch did. Files are named by their paths from the input folder.</summary>
internal sealed class FetchOutcome
{
    /// <summary>The files that are new or changed.</summary>
    public List<string> Downloaded { get; } = [];

    public List<string> Unchanged { get; } = [];

    /// <summary>For each address that failed, the cause and the remedy, with secrets hidden.</summary>
    public List<string> Failures { get; } = [];
}
