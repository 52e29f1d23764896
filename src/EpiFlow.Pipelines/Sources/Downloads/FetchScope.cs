using EpiFlow.Pipelines.Configuration.Data;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>What a fetch works on.</summary>
/// <param name="Sources">All of the pipeline's sources, with or without an address.</param>
/// <param name="Input">The folder that holds their files.</param>
internal sealed record FetchScope(IReadOnlyList<SourceSettings> Sources, string Input, TimeProvider Time, CancellationToken Cancellation);
