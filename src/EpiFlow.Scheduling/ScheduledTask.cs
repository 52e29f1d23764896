using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Scheduling;

/// <summary>A command to run on a pipeline at set times. It is stored with its job, so that any node can take that.</summary>
/// <param name="Pipeline">A name or a path, as on the command line.</param>
/// <param name="Name">The pipeline's name, which is that of its output folder.</param>
/// <param name="Cron">As the operator wrote it.</param>
/// <param name="TimeZone">Whose clocks the line is read by.</param>
internal sealed record ScheduledTask(string Pipeline, string Name, string Cron, string TimeZone)
{
    /// <summary>A day, an hour for a change of the clocks, and some time for a night's work to vary.</summary>
    public const double DefaultMaxAgeHours = 30;

    public TaskKind Command { get; init; }

    public bool Fetch { get; init; }

    /// <summary>As <c>--input</c>.</summary>
    public string? Input { get; init; }

    /// <summary>How old the last success may be before a check fails.</summary>
    public double MaxAgeHours { get; init; } = DefaultMaxAgeHours;

    public HistoryFile History(string outputFolder) => new(Path.Combine(outputFolder, Name), Command);

    public Pipeline Load(string pipelinesFolder) =>
        Pipelines.Configuration.Pipeline.Load(PipelineFile.Find(Pipeline, pipelinesFolder), new());

    public override string ToString() => Command == TaskKind.Run ? Name : $"{Name} {StoredJson.Word(Command)}";
}
