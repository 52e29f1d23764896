using EpiFlow.Forecasts.Results;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Reports;
using EpiFlow.Reports.Html;
using EpiFlow.Reports.Hubs;
using static System.FormattableString;

namespace EpiFlow.Cli.Display;

/// <summary>The few lines that end a run: how the variants compare, the forecast and the verdict, and where the results are.</summary>
internal static class RunSummary
{
    public static void Write(TextWriter output, Pipeline pipeline, RunOutcome outcome)
    {
        output.WriteLine(pipeline.Title);
        if (outcome.Variants.Count > 0 && outcome.Variants.All(variant => variant.Evidence is not null))
        {
            var weights = EvidenceWeights.Of([.. outcome.Variants.Select(variant => variant.Evidence!.LogEvidence)]);
            output.WriteLine();
            string[] headings = ["Variant", "Log evidence", "Std error", "Weight", "Converged"];
            TextTable.Write(output, [headings, .. outcome.Variants.Zip(weights, Row)], 1, 2, 3);
        }

        output.WriteLine();
        if (outcome.Published is not { } run)
        {
            var stages = outcome.Ran.Select(step => step.StageName).Distinct().ToList();
            var done = stages.Count > 0 ? $"Ran {string.Join(", ", stages)}" : "Those stages are fresh";
            output.WriteLine($"{done}. Nothing was published.");
            return;
        }

        Quote(output, Path.Combine(run.Folder, BriefFiles.Headline));
        Quote(output, Path.Combine(run.Folder, HubSubmission.RecordName));
        output.WriteLine(run switch
        {
            { IsCurrent: true, IsNew: true } => $"Published run {run.Id}.",
            { IsCurrent: true } => $"Nothing has changed since run {run.Id}.",
            _ when !outcome.Converged => $"Run {run.Id} is kept for inspection, but is not the current run.",
            _ => $"Run {run.Id} is kept as an experiment. Add --promote to make it the current run.",
        });
        if (File.Exists(Path.Combine(run.Folder, BriefFiles.Page)))
        {
            output.WritePath("Brief", run.Folder, BriefFiles.Page);
        }

        output.WritePath("Workbook", run.Folder, PublishedFiles.Workbook);
    }

    /// <summary>Prints one of a run's text files, if it has it. Read from there, it is the same when nothing was published anew.</summary>
    private static void Quote(TextWriter output, string path)
    {
        if (File.Exists(path))
        {
            output.WriteLine(File.ReadAllText(path).ReplaceLineEndings(output.NewLine));
        }
    }

    private static string[] Row(VariantOutcome variant, double weight) =>
    [
        variant.Name,
        Invariant($"{variant.Evidence!.LogEvidence:F2}"),
        Invariant($"{variant.Evidence.StdError:F2}"),
        Invariant($"{weight * 100:F1}%"),
        variant.Converged ? "yes" : "NO",
    ];
}
