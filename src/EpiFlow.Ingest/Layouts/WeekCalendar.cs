using System.Globalization;
using System.Text.RegularExpressions;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>Dates numbered weeks by their last days.</summary>
/// <param name="System">How the weeks are numbered.</param>
/// <param name="LastDay">The day by which each is dated.</param>
/// <param name="IsAssumed">Neither a setting nor a heading names the system.</param>
internal sealed record WeekCalendar(WeekSystem System, DayOfWeek LastDay, bool IsAssumed)
{
    public string Description => System switch
    {
        WeekSystem.Mmwr => $"MMWR weeks, ending on {LastDay}",
        WeekSystem.Ons => $"ONS weeks, ending on {LastDay}",
        _ => $"ISO 8601 weeks, ending on {LastDay}",
    };

    /// <summary>The calendar that the settings name, or else the headings of the weeks and years. ISO 8601 is the default.</summary>
    public static WeekCalendar For(string headings, ReadOptions options)
    {
        var stated = options.WeekSystem ?? headings switch
        {
            _ when MmwrWords.IsMatch(headings) => WeekSystem.Mmwr,
            _ when IsoWords.IsMatch(headings) => WeekSystem.Iso,
            _ when headings.Contains("calendar-years", StringComparison.Ordinal) => WeekSystem.Ons,
            _ => (WeekSystem?)null,
        };

        // Weeks that end on Saturday, and "epidemiological weeks", are numbered as the CDC's and PAHO's are nearly everywhere.
        var isLikelyMmwr = options.WeekEnds == DayOfWeek.Saturday || (options.WeekEnds is null && EpiWords.IsMatch(headings));
        var system = stated ?? (isLikelyMmwr ? WeekSystem.Mmwr : WeekSystem.Iso);
        var usualEnd = system switch
        {
            WeekSystem.Mmwr => DayOfWeek.Saturday,
            WeekSystem.Ons => DayOfWeek.Friday,
            _ => DayOfWeek.Sunday,
        };
        return new WeekCalendar(system, options.WeekEnds ?? usualEnd, IsAssumed: stated is null);
    }

    /// <summary>The date of a week; null if the year has no such week.</summary>
    public DateOnly? End(int year, int week)
    {
        var end = FirstEnd(year).AddDays(7 * (week - 1));
        return week >= 1 && end < FirstEnd(year + 1) ? end : null;
    }

    private DateOnly FirstEnd(int year)
    {
        if (System != WeekSystem.Mmwr)
        {
            return ISOWeek.ToDateOnly(year, 1, LastDay);
        }

        // Week 1 holds 4 January. Another last day than Saturday is the nearest such day to it.
        var fourth = new DateOnly(year, 1, 4);
        var saturday = fourth.AddDays(DayOfWeek.Saturday - fourth.DayOfWeek);
        return saturday.AddDays(((LastDay - DayOfWeek.Saturday + 10) % 7) - 3);
    }

    private static Regex MmwrWords { get; } = Pattern.Of(@"mmwr|\bcdc");

    private static Regex IsoWords { get; } = Pattern.Of(@"\biso");

    private static Regex EpiWords { get; } = Pattern.Of(@"\bepi");
}
