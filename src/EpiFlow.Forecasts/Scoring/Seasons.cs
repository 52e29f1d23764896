namespace EpiFlow.Forecasts.Scoring;

/// <summary>Divides a backtest's origins into seasons by their dates alone, so that it suits any disease and either hemisphere.</summary>
internal static class Seasons
{
    private const int MinDaysBetween = 90;

    /// <summary>A season ends at a long gap between origins, or after a year. Its name is its years, as in 2020 or 2023-24.</summary>
    public static IReadOnlyDictionary<DateOnly, string> Of(IEnumerable<DateOnly> origins)
    {
        List<List<DateOnly>> seasons = [];
        foreach (var origin in origins.Distinct().Order())
        {
            if (seasons is not [.., var open] || origin.DayNumber - open[^1].DayNumber >= MinDaysBetween || origin >= open[0].AddYears(1))
            {
                seasons.Add([]);
            }

            seasons[^1].Add(origin);
        }

        var byName = seasons.ToLookup(Years);
        return seasons
            .SelectMany(season => season, (season, origin) => (origin, byName[Years(season)].Count() == 1 ? Years(season) : From(season)))
            .ToDictionary();
    }

    private static string Years(List<DateOnly> season) => season[0].Year == season[^1].Year
        ? FormattableString.Invariant($"{season[0].Year}")
        : FormattableString.Invariant($"{season[0].Year}-{season[^1].Year % 100:00}");

    private static string From(List<DateOnly> season) => FormattableString.Invariant($"from {season[0]:yyyy-MM-dd}");
}
