namespace EpiFlow.Pipelines.Storage;

/// <summary>A file or folder could not be replaced, and is as it was. The message gives the remedy.</summary>
internal sealed class BusyFileException(string message, Exception cause) : IOException(message, cause);
