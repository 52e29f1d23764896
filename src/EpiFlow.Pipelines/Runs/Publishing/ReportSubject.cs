using EpiFlow.Ingest;
using EpiFlow.Pipelines.Runs.Results;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>What a run's first series counts. The pipeline file's own words come first, and then what the source says of itself.</summary>
internal static class ReportSubject
{
    public static Subject Of(RunResult run)
    {
        var name = run.Series is [var first, ..] ? first.Source : null;
        var table = run.Ingested.Sources.FirstOrDefault(source => source.Name == name)?.Table;
        var region = run.Sources.FirstOrDefault(source => source.Name == name)?.Options.Region;
        return new Subject(run.Subject.Disease ?? table?.Cause, run.Subject.Basis ?? DatedBy(table?.Basis), run.Subject.Area ?? region);
    }

    private static string? DatedBy(Basis? basis) => basis switch
    {
        Basis.Occurrences => "date of death",
        Basis.Registrations => "date of registration",
        _ => null,
    };
}
