using System.Text.Json;
using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Cli.Display;

/// <summary>Shows how a pipeline's steps stand.</summary>
internal static class StatusReport
{
    private const int JsonFormat = 1;

    public static void Write(TextWriter output, PipelineStatus status, Dictionary<TaskKind, RunHistory> histories, DateTimeOffset now)
    {
        if (status.Error is null)
        {
            var rows = status.Steps.Select(step => Row(step, $"{step.State}", step.Reason));
            TextTable.Write(output, [["Stage", "Variant", "State", "Why"], .. rows]);
            output.WriteLine();
        }

        output.WriteLine(status.Current is { } run
            ? FormattableString.Invariant($"Current run: {run.Id}, published {run.Published.UtcDateTime:yyyy-MM-dd HH:mm} UTC")
            : "There is no current run.");
        foreach (var (kind, history) in histories)
        {
            HistoryReport.Write(output, kind, history, now);
        }
    }

    public static void WritePlan(TextWriter output, PipelineStatus status, StageSelection selection)
    {
        var rows = status.Steps.Where(step => selection.Covers(step.Step.Stage)).Select(step =>
            !selection.Runs(step) ? Row(step, "reuse", "")
            : Row(step, "run", step.State == Freshness.Fresh ? "it was asked for" : step.Reason));
        TextTable.Write(output, [["Stage", "Variant", "Would", "Why"], .. rows]);
    }

    public static void WriteJson(TextWriter output, string pipeline, PipelineStatus status, Dictionary<TaskKind, RunHistory> histories)
    {
        // Null, since a script would take an empty list of stages to mean that nothing is stale.
        var steps = status.Error is null ? status.Steps : null;
        var report = new
        {
            Format = JsonFormat,
            Pipeline = pipeline,
            CurrentRun = status.Current is { } run ? new { run.Id, run.Published } : null,
            Stages = steps?.Select(step => new { step.Step.Stage, step.Step.Variant, step.State, step.Reasons }),
            History = histories.ToDictionary(each => each.Key, each => HistoryReport.Json(each.Value)),
            status.Error,
        };
        output.WriteLine(JsonSerializer.Serialize(report, StoredJson.Indented));
    }

    private static string[] Row(StepStatus step, string state, string why) =>
        [step.Step.StageName, step.Step.Variant ?? "", state.ToLowerInvariant(), why];
}
