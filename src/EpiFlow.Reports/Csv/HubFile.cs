using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Names;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Csv;

/// <summary>The headline forecast in the hubverse's model-output format. Horizon 1 is the first period to end after the window.</summary>
internal static class HubFile
{
    public static (string Name, Table Table) Of(RunReport report)
    {
        var rows =
            from series in report.Series
            from period in report.HeadlineOf(series).Index()
            from level in Estimate.Levels.Index()
            select new
            {
                Series = series,
                Horizon = period.Index + 1,
                period.Item.PeriodEnd,
                Level = level.Item,
                Value = period.Item.Value.Quantiles[level.Index],
            };
        var table = Table.Of(rows)
            .With("reference_date", _ => report.WindowEnd)
            .With("target", row => report.Hub.Targets.GetValueOrDefault(row.Series.Name) ?? DefaultTarget(row.Series))
            .With("horizon", row => row.Horizon)
            .With("target_end_date", row => row.PeriodEnd)
            .With("location", _ => report.Hub.Location)
            .With("output_type", _ => "quantile")
            .With("output_type_id", row => row.Level)
            .With("value", row => row.Value);
        return ($"{CsvFile.Format(report.WindowEnd)}-{Abbreviation(report.Hub.Team)}-{Abbreviation(report.Hub.Model)}.csv", table);
    }

    private static string DefaultTarget(SeriesReport series)
    {
        var period = series.PeriodDays switch { 1 => "day", 7 => "wk", var days => FormattableString.Invariant($"{days} day") };
        return $"{period} {(series.IsLevel ? "prev" : "inc")} {series.Name}";
    }

    // Hubs split the file's name at its hyphens, so a part holds only letters, digits and underscores.
    private static string Abbreviation(string name) =>
        string.Concat(SafeNames.FilePart(name).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
}
