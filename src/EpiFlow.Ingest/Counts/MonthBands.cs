using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Ingest.Counts;

/// <summary>Tidy tables have ages in whole years, so bands in months are added up until they end on a birthday.</summary>
internal static class MonthBands
{
    private const int Year = 12;

    /// <summary>
    /// Each label's band in months. One that ends where another begins, as 0-6 does before 6-12, stops short of that month.
    /// </summary>
    /// <param name="labels">Ages, some in months and some in years.</param>
    /// <param name="years">What each band in years means.</param>
    public static List<AgeBand> InMonths(List<AgeLabel> labels, Dictionary<AgeBand, AgeBand> years)
    {
        var bands = labels.ConvertAll(label => label.Form == AgeForm.Months
            ? label.Band
            : new AgeBand(Year * years[label.Band].From, (Year * years[label.Band].To) + Year - 1));
        return bands.ConvertAll(band => Touches(band) ? band with { To = band.To - 1 } : band);

        bool Touches(AgeBand band) => band.To > band.From && bands.Exists(next => next.From == band.To);
    }

    /// <summary>The band of whole years that each band in months is part of; null if the bands begin or end between birthdays.</summary>
    /// <param name="months">In order and without gaps.</param>
    public static List<AgeBand>? InYears(List<AgeBand> months)
    {
        if (!StartsYear(months[0]) || !EndsYear(months[^1]))
        {
            return null;
        }

        return months.ConvertAll(band => new AgeBand(
            months.FindLast(other => other.From <= band.From && StartsYear(other)).From / Year,
            months.Find(other => other.From >= band.From && EndsYear(other)).To / Year));
    }

    private static bool StartsYear(AgeBand months) => months.From % Year == 0;

    private static bool EndsYear(AgeBand months) => months.To is null || months.End % Year == 0;
}
