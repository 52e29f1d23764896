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
    private const int MaxRegionsNamed = 4;

    public static void Write(TextWriter output, PipelineStatus status, Dictionary<TaskKind, RunHistory> histories, DateTimeOffset now)
    {
        if (status.Error is null)
        {
            WriteTable(output, status.Steps, "State", step => ($"{step.State}".ToLowerInvariant(), step.Reason));
            foreach (var region in status.Regions.Where(region => region.Reason is not null))
            {
                output.WriteLine($"{region.Name}: {StoredJson.Word(region.Status)}. {region.Reason}");
            }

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
        WriteTable(output, status.Steps.Where(step => selection.Covers(step.Step.Stage)), "Would", step =>
            !selection.Runs(step) ? ("reuse", "") : ("run", step.State == Freshness.Fresh ? "it was asked for" : step.Reason));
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
            Stages = steps?.Select(step => new { step.Step.Stage, step.Step.Variant, step.State, step.Reasons, step.Step.Region }),
            History = histories.ToDictionary(each => each.Key, each => HistoryReport.Json(each.Value)),
            status.Error,
            status.Regions,
        };
        output.WriteLine(JsonSerializer.Serialize(report, StoredJson.Indented));
    }

    /// <summary>Regions whose step stands the same way share a line, so that hundreds of them still fit on a screen.</summary>
    private static void WriteTable(
        TextWriter output, IEnumerable<StepStatus> steps, string heading, Func<StepStatus, (string State, string Why)> describe)
    {
        var lines = steps
            .GroupBy(step => (step.Step.StageName, Variant: step.Step.Variant ?? "", Words: describe(step)), step => step.Step.Region)
            .ToList();
        var hasRegions = lines.Exists(line => line.First() is not null);
        var rows = lines.Select(line => Row(line.Key.StageName, line.Key.Variant, Regions(line), line.Key.Words.State, line.Key.Words.Why));
        TextTable.Write(output, [Row("Stage", "Variant", "Regions", heading, "Why"), .. rows]);

        string[] Row(string stage, string variant, string regions, string state, string why) =>
            hasRegions ? [stage, variant, regions, state, why] : [stage, variant, state, why];
    }

    private static string Regions(IEnumerable<string?> codes) =>
        codes.Count() > MaxRegionsNamed ? $"{codes.Count()} regions" : string.Join(", ", codes);
}
