using EpiFlow.Pipelines.Runs.Results;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>Describes a run over regions for the reports: each region as a run of its own, or why it has none.</summary>
internal static class ReportRegions
{
    /// <param name="steps">The run's steps, with their results.</param>
    /// <param name="resultOf">What one region found.</param>
    public static RegionalReport Describe(RunSteps steps, Func<RegionSteps, RunResult> resultOf)
    {
        var chosen = steps.Chosen.ToList();
        var any = resultOf(chosen.First(region => region.Failure is null));
        var previous = any.PreviousFolder is { } folder ? PreviousRunReader.ReadRegions(folder) : _ => null;
        var reports = chosen.ConvertAll(Describe);
        var total = chosen.FindIndex(region => region.Region!.IsTotal);
        var sample = reports.Select(region => region.Report).OfType<RunReport>().First();
        return new()
        {
            Title = any.Title,
            Synthetic = any.Synthetic,
            Subject = sample.Subject,
            Provenance = ReportWriter.Provenance(any with { Ingested = steps.Data.Ingest.Result }),
            Regions = [.. reports.Where((_, index) => index != total)],
            Total = total < 0 ? null : reports[total],
            TotalIsLocation = total >= 0 && (!chosen[total].Region!.IsSummed || chosen.Count == 1),
            Warnings = [.. steps.Data.Ingest.Warnings, .. steps.RegionWarnings],
        };

        RegionReport Describe(RegionSteps region)
        {
            var outcome = RegionOutcome.Of(region);
            var place = new Place(outcome.Code, outcome.Name, region.Region!.Population);
            var report = region.Failure is null ? ReportWriter.Describe(resultOf(region) with { PreviousFolder = null }) : null;
            report = report is null ? null : report with { Place = place, Previous = previous(place.Code) };
            return new(place, StoredJson.Word(outcome.Status), outcome.Reason, report);
        }
    }
}
