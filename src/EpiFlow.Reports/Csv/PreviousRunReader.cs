using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Csv;

/// <summary>Reads an earlier run from its published CSV files, which every release can read, unlike its checkpoints.</summary>
internal static class PreviousRunReader
{
    /// <summary>Damage to an old run must not stop a new one, so it gives a run that says it is unreadable.</summary>
    public static PreviousRun Read(string folder)
    {
        var run = new PreviousRun(Path.GetFileName(Path.TrimEndingDirectorySeparator(folder)));
        try
        {
            var read = run with
            {
                Observations = Rows(EpidemicFiles.Observations, row => new { Series = row.Text("series"), Datum = ObservationIn(row) })
                    .ToLookup(row => row.Series, row => row.Datum),
                Forecast = Averages(
                    EpidemicFiles.Forecast, "", row => (row.Text("series"), row.Date("period_end")),
                    row => row.Text("kind") == "stochastic" && row.Text("cohort") == RunReport.All),
                Reproduction = Averages(EpidemicFiles.Growth, "reproduction_", row => row.Date("date"), _ => true),
                Weights = Rows(InferenceFiles.Evidence, row => (row.Text("variant"), row.Number("weight") ?? 0)).ToDictionary(),
            };
            return read.FittedEnd is null || read.Weights.Count == 0 ? run with { Readable = false } : read;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or FormatException or ArgumentException
            or KeyNotFoundException or CsvHelper.CsvFormatException)
        {
            return run with { Readable = false };
        }

        List<T> Rows<T>(string file, Func<CsvFile.Row, T> item) => CsvFile.Read(Path.Combine(folder, file), item);

        Dictionary<TKey, Interval> Averages<TKey>(string file, string prefix, Func<CsvFile.Row, TKey> key, Func<CsvFile.Row, bool> wanted)
            where TKey : notnull
        {
            var rows = Rows(file, row => new { Key = key(row), Value = IsAverage(row) && wanted(row) ? IntervalIn(row, prefix) : null });
            return rows.Where(row => row.Value is not null).ToDictionary(row => row.Key, row => row.Value!);
        }
    }

    private static bool IsAverage(CsvFile.Row row) => row.Text("variant") == RunReport.AverageName;

    private static Observation ObservationIn(CsvFile.Row row) =>
        new(row.Date("period_end"), row.Text("cohort"), row.Number("value"), row.Text("fitted") == "true");

    private static Interval? IntervalIn(CsvFile.Row row, string prefix) =>
        (row.Number(prefix + "q50"), row.Number(prefix + "q05"), row.Number(prefix + "q95")) is ({ } median, { } low, { } high)
            ? new(median, low, high)
            : null;
}
