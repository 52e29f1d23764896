using EpiFlow.Ingest;
using EpiFlow.Models;

namespace EpiFlow.Pipelines.Storage;

/// <summary>Tells the errors whose message is all that a user needs from faults of the program.</summary>
internal static class Faults
{
    /// <summary>In the settings, the model or the input, so that trying again cannot help.</summary>
    public static bool IsMistake(Exception error) => error is PipelineException or ModelException or InputException;

    /// <summary>A mistake, or the file system's refusal.</summary>
    public static bool IsForeseen(Exception error) => IsMistake(error) || BusyFiles.IsRefusal(error);

    /// <summary>In words for a report, where work goes on after the error.</summary>
    public static string Describe(Exception error) =>
        IsMistake(error) ? error.Message : $"Unexpected {error.GetType().Name}: {error.Message}";
}
