namespace EpiFlow.Pipelines.Stages.Observing;

/// <summary>What the observe stage has to say: notes on what it did, and warnings of what may be wrong.</summary>
internal sealed record Remarks(List<string> Notes, List<string> Warnings);
