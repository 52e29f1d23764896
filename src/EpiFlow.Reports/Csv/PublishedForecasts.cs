using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Csv;

/// <summary>Reads the headline forecasts of a published run from its <c>forecast.csv</c>, which every release has written.</summary>
internal static class PublishedForecasts
{
    private static readonly string[] QuantileColumns = ["q05", "q25", "q50", "q75", "q95"];

    /// <summary>For each region and series, the ensemble's forecast, or else the average's. None where the file is damaged.</summary>
    /// <param name="variants">The run's variants, any of which may have the ensemble's usual name.</param>
    public static IReadOnlyList<PublishedForecast> Read(string folder, IEnumerable<string> variants)
    {
        var ensemble = EnsembleReport.NameBeside(variants, EnsembleReport.Name);
        var path = Path.Combine(folder, EpidemicFiles.Forecast);
        try
        {
            var hasRegions = File.ReadLines(path).FirstOrDefault()?.Split(',').Contains("region") ?? false;
            var points = CsvFile.Read(path, row => IsHeadline(row) ? PointIn(row, hasRegions) : null).OfType<Point>();
            return
            [
                .. from point in points.OrderBy(point => point.PeriodEnd)
                group point by (point.Region, point.Series) into place
                let chosen = place.Any(point => point.Variant == ensemble) ? ensemble : RunReport.AverageName
                let periods = place.Where(point => point.Variant == chosen).ToList()
                where periods.TrueForAll(point => point.Quantiles.Length == QuantileColumns.Length)
                select new PublishedForecast(
                    place.Key.Region, place.Key.Series, [.. periods.Select(point => point.PeriodEnd)],
                    [.. periods.Select(point => point.Quantiles)]),
            ];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or FormatException or ArgumentException
            or KeyNotFoundException or CsvHelper.CsvFormatException)
        {
            return [];
        }

        bool IsHeadline(CsvFile.Row row) => row.Text("kind") == "stochastic" && row.Text("cohort") == ForecastResult.All
            && (row.Text("variant") == ensemble || row.Text("variant") == RunReport.AverageName);
    }

    private static Point PointIn(CsvFile.Row row, bool hasRegions) => new(
        hasRegions ? row.Text("region") : null, row.Text("series"), row.Text("variant"), row.Date("period_end"),
        [.. QuantileColumns.Select(row.Number).OfType<double>()]);

    private sealed record Point(string? Region, string Series, string Variant, DateOnly PeriodEnd, double[] Quantiles);
}

/// <summary>A run's forecast of one series in one place. The track record stores it as it is.</summary>
/// <param name="Region">Null for a pipeline without regions.</param>
/// <param name="Quantiles">For each period, those of 5%, 25%, 50%, 75% and 95%.</param>
internal sealed record PublishedForecast(string? Region, string Series, DateOnly[] PeriodEnds, double[][] Quantiles);
