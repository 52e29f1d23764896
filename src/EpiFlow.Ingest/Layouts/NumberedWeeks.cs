using System.Globalization;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;

namespace EpiFlow.Ingest.Layouts;

/// <summary>
/// Dates numbered weeks by their last days. ONS numbers its weeks as ISO 8601 does but ends them on Friday. An MMWR week ends on
/// Saturday, and its week 1 is the one that holds 4 January.
/// </summary>
internal sealed class NumberedWeeks(Sheet sheet, Field weeks, Field? years, ReadOptions options)
{
    private readonly bool _isMmwr = options.WeekEnds is null && weeks.Key.Contains("mmwr", StringComparison.Ordinal);
    private readonly DayOfWeek? _lastDay = options.WeekEnds ?? (years?.Key == "calendar-years" ? DayOfWeek.Friday : null);

    public DateOnly[] Ends(IEnumerable<int> entries, ICollection<string> warnings)
    {
        if (!_isMmwr && _lastDay is null)
        {
            warnings.Add($"{sheet.Position}: the weeks have numbers and no dates, and were taken to be ISO 8601 weeks, Monday to Sunday. "
                + $"If they end on another day, set {ReadOptions.Name("week_ends")}.");
        }

        return [.. entries.Select(End)];
    }

    private DateOnly End(int entry)
    {
        var cell = weeks.Cells[entry];
        var (written, week) = TimeRoles.Week(cell) ?? throw sheet.Error(cell, $"expected a week's number, but found {cell.Quoted}.");
        if ((written ?? (years is null ? options.Year : NumberText.Integer(years.Cells[entry]))) is not { } year || !DateText.IsYear(year))
        {
            throw sheet.Error(years?.Cells[entry] ?? cell, $"week {week} has no year. Write it with four digits.");
        }

        var end = FirstEnd(year).AddDays(7 * (week - 1));
        return week >= 1 && end < FirstEnd(year + 1) ? end : throw sheet.Error(cell, $"{year} has no week {week}. Give dates instead.");
    }

    private DateOnly FirstEnd(int year)
    {
        var fourth = new DateOnly(year, 1, 4);
        return _isMmwr ? fourth.AddDays(DayOfWeek.Saturday - fourth.DayOfWeek) : ISOWeek.ToDateOnly(year, 1, _lastDay ?? DayOfWeek.Sunday);
    }
}
