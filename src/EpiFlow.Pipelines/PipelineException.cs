namespace EpiFlow.Pipelines;

/// <summary>A mistake in a pipeline file or on the command line. The message gives the place, the cause and the remedy.</summary>
internal sealed class PipelineException(string place, string problem) : Exception(place.Length == 0 ? problem : $"{place}: {problem}");
