using System.Globalization;
using System.Text.RegularExpressions;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>The fields that say when each entry of a table is.</summary>
/// <param name="Main">The dates or, where there are none, the week or day numbers.</param>
/// <param name="Role">What its heading says.</param>
/// <param name="HasDates">Whether it holds dates.</param>
/// <param name="Year">The years of week numbers.</param>
/// <param name="All">Every field about time, none of which can be a count.</param>
internal sealed record TimeAxis(Field Main, TimeRole Role, bool HasDates, Field? Year, IReadOnlyList<Field> All)
{
    private const int MostDays = 100_000;

    private static readonly Regex NotAPeriod = Labels.Pattern("as (of|at)|publish|release|updated|extract|^age|^alter");

    public bool IsWeekly => Role == TimeRole.Week || Main.Key.Contains("week", StringComparison.Ordinal);

    public static TimeAxis? Of(Panel panel, ColumnNames named)
    {
        var fields = panel.Fields.Select(field => (Field: field, Role: TimeRoles.Of(field.Heading, named)))
            .Where(entry => entry.Field.Mostly(cell => entry.Role.Fits(cell)) || IsFirstAndSerial(entry.Field))
            .Select(entry => (entry.Field, entry.Role, HasDates: HoldsDates(entry.Field, entry.Role)))
            .Where(entry => entry.Role != TimeRole.None || IsAcross(entry.Field) || !NotAPeriod.IsMatch(entry.Field.Key))
            .ToList();
        var chosen = panel.Named(named.Date ?? named.Week ?? named.Day);
        var (main, role, hasDates) = fields.Where(entry => entry.Role != TimeRole.Year)
            .OrderBy(entry => entry.Field != chosen).ThenBy(entry => !entry.HasDates).ThenBy(entry => entry.Role).FirstOrDefault();
        var year = fields.Find(entry => entry.Role == TimeRole.Year).Field;
        return main is null ? null : new TimeAxis(main, role, hasDates, year, [.. fields.Select(entry => entry.Field)]);

        bool IsFirstAndSerial(Field field) =>
            field == panel.Fields[0] && IsAcross(field) && field.Mostly(cell => TimeRole.Date.Fits(cell));
    }

    public bool IsPeriod(Cell cell) => HasDates ? DateText.Any(cell) is not null : Role.Fits(cell);

    public string Key(int entry) => HasDates || Year is null
        ? Main.Cells[entry].Text
        : $"{Year.Cells[entry].Text} {Main.Cells[entry].Text}";

    public bool MarksStart(ReadOptions options) =>
        HasDates && (options.DatesMark is { } mark ? mark == DateMark.Start : Role == TimeRole.Start);

    /// <summary>Whether the entries have real dates, and not only numbers.</summary>
    public bool IsDated(ReadOptions options) => HasDates || options.DayZero is not null || (Role == TimeRole.Week && HasYears(options));

    /// <summary>The date of each of some entries. A numbered week is dated by its last day.</summary>
    public DateOnly[] Dates(Sheet sheet, IReadOnlyList<int> entries, ReadOptions options, ICollection<string> warnings)
    {
        if (HasDates)
        {
            return DateColumn.Read(sheet, [.. entries.Select(entry => Main.Cells[entry])], options, warnings);
        }

        if (Role == TimeRole.Week && HasYears(options))
        {
            return WeekEnds(sheet, entries, options, warnings);
        }

        return [.. entries.Select(entry => Main.Cells[entry]).Select(cell =>
            (Role == TimeRole.Week ? 7 * TimeRoles.Week(cell)?.Week : NumberText.Integer(cell)) is { } day && Math.Abs(day) <= MostDays
                ? (options.DayZero ?? CountTable.DayZero).AddDays(day)
                : throw sheet.Error(cell, $"expected a whole number of days, up to {MostDays}, but found {cell.Quoted}."))];
    }

    private static bool IsAcross(Field field) => field.Heading.Column != field.Cells[0].Column;

    private static bool HoldsDates(Field field, TimeRole role) =>
        role != TimeRole.Year && field.Mostly(cell => (role == TimeRole.Day ? DateText.Written(cell) : DateText.Any(cell)) is not null);

    private bool HasYears(ReadOptions options) =>
        Year is not null || options.Year is not null || Main.Mostly(cell => TimeRoles.Week(cell)?.Year > 0);

    /// <summary>
    /// ONS numbers its weeks as ISO 8601 does but ends them on Friday. An MMWR week 1 is the one that holds the first Wednesday.
    /// </summary>
    private DateOnly[] WeekEnds(Sheet sheet, IReadOnlyList<int> entries, ReadOptions options, ICollection<string> warnings)
    {
        var isMmwr = options.WeekEnds is null && Main.Key.Contains("mmwr", StringComparison.Ordinal);
        var isOns = Year?.Key == "calendar-years";
        var last = options.WeekEnds ?? (isMmwr ? DayOfWeek.Saturday : isOns ? DayOfWeek.Friday : DayOfWeek.Sunday);
        if (options.WeekEnds is null && !isMmwr && !isOns)
        {
            warnings.Add($"{sheet.Place}: the weeks have numbers and no dates, and were taken to be ISO 8601 weeks, Monday to Sunday. "
                + $"If they end on another day, set {ReadOptions.Name("week_ends")}.");
        }

        return [.. entries.Select(entry =>
        {
            var cell = Main.Cells[entry];
            var (written, week) = TimeRoles.Week(cell) ?? throw sheet.Error(cell, $"expected a week's number, but found {cell.Quoted}.");
            var given = written ?? (Year is null ? options.Year : NumberText.Integer(Year.Cells[entry]));
            if (given is not (>= 1500 and <= 2500 and int year))
            {
                throw sheet.Error(Year?.Cells[entry] ?? cell, $"week {week} has no year. Write it with four digits.");
            }

            var end = FirstWeekEnd(year).AddDays(7 * (week - 1));
            return week >= 1 && end < FirstWeekEnd(year + 1)
                ? end
                : throw sheet.Error(cell, $"{year} has no week {week}. Give dates instead.");
        })];

        DateOnly FirstWeekEnd(int year) => isMmwr
            ? new DateOnly(year, 1, 4).AddDays(DayOfWeek.Saturday - new DateOnly(year, 1, 4).DayOfWeek)
            : DateOnly.FromDateTime(ISOWeek.ToDateTime(year, 1, last));
    }
}
