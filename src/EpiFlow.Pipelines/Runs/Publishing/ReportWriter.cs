using EpiFlow.Forecasts.Results;
using EpiFlow.Models.Observations;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Runs.Results;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Reports;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>Turns a run's results into its published files.</summary>
internal static class ReportWriter
{
    /// <summary>Writes the workbook and every CSV file into a folder, and returns what they say.</summary>
    public static RunReport Write(RunResult run, string folder)
    {
        var report = Describe(run);
        PublishedFiles.Write(report, folder);
        return report;
    }

    public static RunReport Describe(RunResult run)
    {
        var variants = new ReportVariants(run.Observed.Start);
        var logEvidences = run.Variants.Select(variant => variant.Evidence.LogEvidence).ToList();
        var average = run.Variants.Count == 0
            ? new ForecastResult { Series = [] }
            : ModelAverage.ByEvidence([.. run.Variants.Select(variant => variant.Forecast)], logEvidences);
        var report = new RunReport
        {
            Title = run.Title,
            Subject = ReportSubject.Of(run),
            Synthetic = run.Synthetic,
            Dated = run.Observed.Dated,
            WindowStart = run.Observed.Start,
            WindowEnd = run.Observed.End,
            Series = [.. run.Observed.Series.Zip(run.Observed.Fitted.Series, (dated, fitted) => Series(run, dated, fitted))],
            Variants = run.Variants.Count == 0 ? [] : [.. run.Variants.Zip(EvidenceWeights.Of(logEvidences), variants.Describe)],
            Average = average.Dated(run.Observed.Start),
            Scenarios =
            [
                .. run.Scenarios.Select(each => new ScenarioReport(
                    each.Name, each.Description, each.Activity.Text, run.Observed.End.AddDays((int)each.After + 1), each.Setting)),
            ],
            Provenance = Provenance(run),
            Hub = run.Hub,
            Thresholds = run.Thresholds,
            Population = run.Observed.Fitted.Cohorts.Sum(cohort => cohort.Population) is > 0 and var people ? people : null,
            DataNotes = [.. run.Observed.Notes, .. run.Ingested.Notes],
            Mobility = Mobility(run),
            Revisions =
            [
                .. run.Ingested.Sources.SelectMany(source => source.Revisions, (source, change) => new SourceRevision(source.Name, change)),
            ],
            Warnings = run.Warnings,
            DataWarnings = [.. run.Observed.Warnings, .. run.Ingested.Warnings],
            Findings = run.Observed.Findings,
            Feeds = run.Feeds,
            Previous = run.PreviousFolder is { } folder ? PreviousRunReader.Read(folder) : null,
        };
        report = report with { HarmlessWarnings = HarmlessWarnings.Of(run, report.Variants), TrackRecord = run.TrackRecordOf(report) };
        return run.Ensemble is { } ensemble ? new ReportEnsemble(run, ensemble).AddTo(report) : report;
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
        RatePer = run.Series.FirstOrDefault(series => series.Name == dated.Name)?.Per,
        IsLevel = fitted.Kind == SeriesKind.Level,
        Source = run.Series.FirstOrDefault(series => series.Name == dated.Name)?.Source ?? "",
    };

    private static List<MobilitySeries> Mobility(RunResult run)
    {
        // An input is named <source>_<column>, and with one source the column says enough. One with no data is a lone baseline value.
        var prefix = run.Ingested.Sources.Where(source => source.Kind == "mobility").ToList() is [var only] ? only.Name + "_" : "";
        var measured = run.Observed.Inputs
            .Where(input => input.Value.Values.Length > 1 && !input.Key.EndsWith(MobilityInputs.Lowest, StringComparison.Ordinal));
        return
        [
            .. measured.Select(input => new MobilitySeries(
                input.Key.StartsWith(prefix, StringComparison.Ordinal) ? input.Key[prefix.Length..] : input.Key,
                input.Value.Values.Index()
                    .ToDictionary(day => run.Observed.Start.AtDay(input.Value.FirstDay + day.Index), day => day.Item))),
        ];
    }

    public static Provenance Provenance(RunResult run) => new(run.Pipeline, run.Id, run.Published, run.Version, run.Seed)
    {
        Overrides = run.Overrides,
        Settings = [.. run.Settings],
        Sources = [.. run.Ingested.Sources.SelectMany(source => Files(run, source))],
    };

    private static IEnumerable<SourceFile> Files(RunResult run, SourceData source)
    {
        var settings = run.Sources.FirstOrDefault(each => each.Name == source.Name);
        return source.Files.Select((file, index) => new SourceFile(source.Name, source.Kind, file.Name, file.Sha256)
        {
            Publisher = settings?.Publisher,
            Licence = settings?.Licence,
            Url = Url(settings?.Download, file.Name),
            Through = index == 0 ? source.LastDate : null,
        });
    }

    /// <summary>A source's only address, or the one in its list that names the file. Secrets in it are hidden.</summary>
    private static string? Url(DownloadSettings? download, string file)
    {
        var urls = download?.Describe("").Select(address => address.Value).ToList() ?? [];
        return urls is [var only]
            ? only
            : urls.Find(url => Uri.UnescapeDataString(url).Contains($"/{Path.GetFileName(file)}", StringComparison.Ordinal));
    }
}
