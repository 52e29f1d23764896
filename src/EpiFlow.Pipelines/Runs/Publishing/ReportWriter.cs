using EpiFlow.Inference.Averaging;
using EpiFlow.Inference.Evidence;
using EpiFlow.Models.Observations;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Runs.Results;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Reports;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Results;
using Revision = EpiFlow.Reports.Results.Revision;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>Turns a run's results into its published files.</summary>
internal static class ReportWriter
{
    /// <summary>Writes the workbook and every CSV file into a folder.</summary>
    public static void Write(RunResult run, string folder) => PublishedFiles.Write(Describe(run), folder);

    public static RunReport Describe(RunResult run)
    {
        var variants = new ReportVariants(run.Observed.Start);
        var weights = EvidenceWeights.Of([.. run.Variants.Select(variant => variant.Evidence.LogEvidence)]);
        return new()
        {
            Title = run.Title,
            Synthetic = run.Synthetic,
            Dated = run.Observed.Dated,
            WindowStart = run.Observed.Start,
            WindowEnd = run.Observed.End,
            Series = [.. run.Observed.Series.Zip(run.Observed.Fitted.Series, (dated, fitted) => Series(run, dated, fitted))],
            Variants = [.. run.Variants.Zip(weights, variants.Describe)],
            Average = variants.Outlook(ModelAverage.Of([.. run.Variants.Select(variant => variant.Forecast)], weights)),
            Scenarios =
            [
                .. run.Scenarios.Select(each => new ScenarioReport(
                    each.Name, each.Description, each.Activity.Text, run.Observed.End.AddDays((int)each.After + 1), each.Setting)),
            ],
            Provenance = Provenance(run),
            Hub = ReportSettings.Hub(run.Settings, run.Pipeline, [.. run.Observed.Series.Select(series => series.Name)]),
            DataNotes = run.Observed.Notes,
            Mobility = Mobility(run, variants),
            Revisions =
            [
                .. run.Ingested.Sources.SelectMany(
                    source => source.Revisions,
                    (source, change) => new Revision(source.Name, change.PeriodEnd, change.Group, change.Before, change.After)),
            ],
            Warnings = run.Warnings,
            DataWarnings = [.. run.Observed.Warnings, .. run.Ingested.Warnings],
            Previous = run.PreviousFolder is { } folder ? PreviousRunReader.Read(folder) : null,
        };
    }

    private static SeriesReport Series(RunResult run, DatedSeries dated, ObservedSeries fitted) => new(
        dated.Name,
        dated.Label.Length > 0 ? dated.Label : dated.Name,
        (int)Math.Round(fitted.Period),
        [
            .. dated.Periods.SelectMany(
                period => dated.Rows.Zip(period.Values, (row, value) => new Observation(period.End, row, value, period.Fitted))),
        ])
    {
        Completeness = dated.Periods.ToDictionary(period => period.End, period => period.Completeness),
        IsLevel = fitted.Kind == SeriesKind.Level,
        Source = run.Settings.GetValueOrDefault($"observations.{dated.Name}.source", ""),
    };

    private static List<MobilitySeries> Mobility(RunResult run, ReportVariants calendar)
    {
        // An input is named <source>_<column>, and with one source the column says enough. One with no data is a lone baseline value.
        var prefix = run.Ingested.Sources.Where(source => source.Kind == "mobility").ToList() is [var only] ? only.Name + "_" : "";
        var measured = run.Observed.Inputs
            .Where(input => input.Value.Values.Length > 1 && !input.Key.EndsWith(MobilityInputs.Lowest, StringComparison.Ordinal));
        return
        [
            .. measured.Select(input => new MobilitySeries(
                input.Key.StartsWith(prefix, StringComparison.Ordinal) ? input.Key[prefix.Length..] : input.Key,
                input.Value.Values.Index().ToDictionary(day => calendar.Date(input.Value.FirstDay + day.Index), day => day.Item))),
        ];
    }

    private static string? ListedUrl(RunResult run, string source, string file) => run.Settings.FirstOrDefault(setting =>
        setting.Key.StartsWith($"sources.{source}.url.", StringComparison.Ordinal)
        && Uri.UnescapeDataString(setting.Value).Contains($"/{Path.GetFileName(file)}", StringComparison.Ordinal)).Value;

    private static Provenance Provenance(RunResult run) => new(run.Pipeline, run.Id, run.Published, run.Version, run.Seed)
    {
        Overrides = run.Overrides,
        Settings = [.. run.Settings],
        Sources = [.. run.Ingested.Sources.SelectMany(source => Files(run, source))],
    };

    private static IEnumerable<SourceFile> Files(RunResult run, SourceData source) => source.Files.Select((file, index) =>
        new SourceFile(source.Name, source.Kind, file.Name, file.Sha256)
        {
            Publisher = run.Settings.GetValueOrDefault($"sources.{source.Name}.publisher"),
            Licence = run.Settings.GetValueOrDefault($"sources.{source.Name}.licence"),
            Url = run.Settings.GetValueOrDefault($"sources.{source.Name}.url") ?? ListedUrl(run, source.Name, file.Name),
            Through = index == 0 ? source.LastDate : null,
        });
}
