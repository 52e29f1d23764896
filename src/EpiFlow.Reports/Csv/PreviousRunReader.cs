using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Csv;

/// <summary>
/// Reads an earlier run from its published CSV files, which every release can read, unlike its checkpoints. Damage to an old run must
/// not stop a new one, so it gives a run that says it is unreadable.
/// </summary>
internal sealed class PreviousRunReader
{
    private readonly string _folder;
    private readonly bool _byRegion;

    private PreviousRunReader(string folder, bool byRegion)
    {
        _folder = folder;
        _byRegion = byRegion;
    }

    private PreviousRun Unreadable => new(Path.GetFileName(Path.TrimEndingDirectorySeparator(_folder))) { Readable = false };

    public static PreviousRun Read(string folder)
    {
        var reader = new PreviousRunReader(folder, byRegion: false);
        return reader.TryRead()?.GetValueOrDefault("") ?? reader.Unreadable;
    }

    /// <summary>Reads each file once. The result gives a region's part by its code: null for one that had no results then.</summary>
    public static Func<string, PreviousRun?> ReadRegions(string folder)
    {
        var reader = new PreviousRunReader(folder, byRegion: true);
        return reader.TryRead() is { } regions ? regions.GetValueOrDefault : _ => reader.Unreadable;
    }

    private static Observation ObservationIn(CsvFile.Row row) =>
        new(row.Date("period_end"), row.Text("cohort"), row.Number("value"), row.Text("fitted") == "true");

    private static Interval? IntervalIn(CsvFile.Row row, string prefix) =>
        (row.Number(prefix + "q50"), row.Number(prefix + "q05"), row.Number(prefix + "q95")) is ({ } median, { } low, { } high)
            ? new(median, low, high)
            : null;

    private static Quoted? ForecastIn(CsvFile.Row row) =>
        row.Text("kind") == "stochastic" && row.Text("cohort") == RunReport.All && IntervalIn(row, "") is { } value
            ? new Quoted(row.Text("variant"), row.Text("series"), row.Date("period_end"), value)
            : null;

    private static Reproduction? ReproductionIn(CsvFile.Row row) =>
        row.Text("variant") == RunReport.AverageName && IntervalIn(row, "reproduction_") is { } value
            ? new Reproduction(row.Date("date"), value)
            : null;

    /// <summary>For each series, the ensemble's forecast where there was one, and otherwise the average.</summary>
    private static Dictionary<(string, DateOnly), Interval> Headline(IEnumerable<Quoted> forecasts, IEnumerable<string> variants)
    {
        var ensemble = EnsembleReport.NameBeside(variants, EnsembleReport.Name);
        var headline =
            from series in forecasts.GroupBy(forecast => forecast.Series)
            let wanted = series.Any(forecast => forecast.Variant == ensemble) ? ensemble : RunReport.AverageName
            from forecast in series
            where forecast.Variant == wanted
            select forecast;
        return headline.ToDictionary(forecast => (forecast.Series, forecast.PeriodEnd), forecast => forecast.Value);
    }

    private Dictionary<string, PreviousRun>? TryRead()
    {
        try
        {
            var observations = Rows(EpidemicFiles.Observations, row => new { Series = row.Text("series"), Datum = ObservationIn(row) });
            var forecasts = Rows(EpidemicFiles.Forecast, ForecastIn);
            var growth = Rows(EpidemicFiles.Growth, ReproductionIn);
            var variants = Rows(InferenceFiles.Evidence, row => new { Name = row.Text("variant"), Weight = row.Number("weight") ?? 0 });
            return observations.ToDictionary(region => region.Key, region =>
            {
                var run = Unreadable with
                {
                    Readable = true,
                    Observations = region.ToLookup(row => row.Series, row => row.Datum),
                    Forecast = Headline(forecasts[region.Key], variants[region.Key].Select(variant => variant.Name)),
                    Reproduction = growth[region.Key].ToDictionary(point => point.Date, point => point.Value),
                    Weights = variants[region.Key].ToDictionary(variant => variant.Name, variant => variant.Weight),
                };
                return run.FittedEnd is null || (run.Weights.Count == 0 && !_byRegion) ? Unreadable : run;
            });
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or FormatException or ArgumentException
            or KeyNotFoundException or CsvHelper.CsvFormatException)
        {
            return null;
        }
    }

    /// <summary>A file's items by region, without the rows that give none. A run without regions has the one region "".</summary>
    private ILookup<string, T> Rows<T>(string file, Func<CsvFile.Row, T?> item)
        where T : class
    {
        var rows = CsvFile.Read(
            Path.Combine(_folder, file), row => (Region: _byRegion ? row.Text(RegionalCsvWriter.RegionColumn) : "", Item: item(row)));
        return rows.Where(row => row.Item is not null).ToLookup(row => row.Region, row => row.Item!);
    }

    private sealed record Quoted(string Variant, string Series, DateOnly PeriodEnd, Interval Value);

    private sealed record Reproduction(DateOnly Date, Interval Value);
}
