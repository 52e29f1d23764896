using System.Text.RegularExpressions;
using EpiFlow.Ingest.Parsing;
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
    private const int MaxDays = 100_000;

    public bool IsWeekly => Role == TimeRole.Week || Main.Key.Contains("week", StringComparison.Ordinal);

    public static TimeAxis? Of(Panel panel, ColumnNames named)
    {
        var fields = FieldsOfTime(panel, named);
        var chosen = panel.Named(named.Date ?? named.Week ?? named.Day);
        var best = fields.Where(entry => entry.Role != TimeRole.Year)
            .OrderByDescending(entry => entry.Field == chosen)
            .ThenByDescending(entry => entry.HasDates)
            .ThenBy(entry => entry.Role)
            .FirstOrDefault();
        if (best is not var (main, role, hasDates))
        {
            return null;
        }

        // A year is preferred to a season, which leaves the New Year to be found.
        var year = fields.Where(entry => entry.Role == TimeRole.Year).MinBy(entry => entry.Field.Mostly(TimeRoles.IsSeason))?.Field;
        var all = fields.ConvertAll(entry => entry.Field);
        if (role == TimeRole.Day && !hasDates && year is not null && panel.Fields.FirstOrDefault(IsMonth) is { } month)
        {
            return new TimeAxis(Joined(year, month, main), TimeRole.Date, HasDates: true, year, [.. all, month]);
        }

        var rival = fields.Find(entry => main != chosen && entry.HasDates && entry.Role == role && Differs(entry.Field, main));
        return new TimeAxis(main, role, hasDates, year, all) { Rival = rival?.Field };
    }

    /// <summary>Other dates with as good a claim, such as the date of report beside the date of death.</summary>
    public Field? Rival { get; private init; }

    public bool IsPeriod(Cell cell) => HasDates ? DateText.Any(cell) is not null : Role.Fits(cell);

    public InputException NotAPeriod(Sheet sheet, Cell cell) => HasDates
        ? DateColumn.NotADate(sheet, cell)
        : sheet.Error(cell, $"expected the number of a {Figures.Word(Role)}, but found {cell.Found}. Correct it, or remove its counts.");

    public string Key(int entry) => HasDates || Year is null
        ? Main.Cells[entry].Text
        : $"{Year.Cells[entry].Text} {Main.Cells[entry].Text}";

    /// <summary>Which day of its period a date is, by the heading, the dates' own words or the title; null where none says.</summary>
    public DateMark? Mark(string title)
    {
        if (!HasDates || Role == TimeRole.End)
        {
            return DateMark.End;
        }

        // A title's "week commencing 2 March" gives the span of the table, and says nothing of how its rows are dated.
        var lines = title.Split(" | ").Where(line => !line.AsSpan().ContainsAnyInRange('0', '9'));
        string[] words = [Main.Key, .. Main.Cells.Filled().Take(1).Select(cell => cell.Text), .. lines];
        return Role == TimeRole.Start || words.Any(text => Vocabulary.WeekStart.IsMatch(Labels.Key(text))) ? DateMark.Start : null;
    }

    /// <summary>Whether the entries have real dates, and not only numbers.</summary>
    public bool IsDated(ReadOptions options) => HasDates || options.DayZero is not null || (Role == TimeRole.Week && HasYears(options));

    /// <summary>The date of each of some entries. A numbered week is dated by its last day.</summary>
    /// <param name="seriesOf">A text that is equal for the entries of one series.</param>
    public DateOnly[] Dates(Sheet sheet, IReadOnlyList<int> entries, Func<int, string> seriesOf, ReadOptions options, ReadLog log)
    {
        if (HasDates)
        {
            return DateColumn.Read(sheet, [.. entries.Select(entry => Main.Cells[entry])], options, log.Warnings);
        }

        var weeks = new NumberedWeeks(sheet, this, seriesOf, options, log);
        if (Role == TimeRole.Week && HasYears(options))
        {
            return weeks.Ends(entries);
        }

        var days = Role == TimeRole.Week
            ? weeks.RunningNumbers(entries).Select(week => 7 * week)
            : entries.Select(entry => DayNumber(Main.Cells[entry]));
        return [.. days.Select((options.DayZero ?? CountTable.DayZero).AddDays)];

        int DayNumber(Cell cell) => NumberText.Integer(cell) is { } day && Math.Abs(day) <= MaxDays
            ? day
            : throw sheet.Error(cell, $"expected a whole number of days, up to {MaxDays}, but found {cell.Quoted}.");
    }

    private static List<TimeField> FieldsOfTime(Panel panel, ColumnNames named)
    {
        var fields = new List<TimeField>();
        foreach (var field in panel.Fields)
        {
            var role = RoleOf(field, named);
            var fits = field.Mostly(cell => role.Fits(cell)) || IsFirstAndSerial(field);
            if (fits && (role != TimeRole.None || IsAcross(field) || !OtherDates.IsMatch(field.Key)))
            {
                fields.Add(new(field, role, HoldsDates(field, role)));
            }
        }

        return fields;

        bool IsFirstAndSerial(Field field) =>
            field == panel.Fields[0] && field.Mostly(cell => IsAcross(field) ? TimeRole.Date.Fits(cell) : DateText.IsCompact(cell));
    }

    private static TimeRole RoleOf(Field field, ColumnNames named) => TimeRoles.Of(field.Heading, named) switch
    {
        TimeRole.None when IsAcross(field) && field.Mostly(TimeRoles.NamesWeek) => TimeRole.Week,
        not TimeRole.Year when field.Mostly(TimeRoles.NamesWeekOfYear) && !field.Mostly(cell => TimeRole.Date.Fits(cell)) => TimeRole.Week,
        var role => role,
    };

    private static bool IsMonth(Field field) => Month.IsMatch(field.Key);

    /// <summary>One field of dates from three of their parts.</summary>
    private static Field Joined(Field year, Field month, Field day) => day.With(day.Cells.Select((cell, entry) =>
        cell.IsBlank ? cell : cell with { Text = $"{year.Cells[entry].Text}-{month.Cells[entry].Text}-{cell.Text}", IsTyped = false }));

    /// <summary>A column that holds one date throughout is that of the download, and no rival.</summary>
    private static bool Differs(Field other, Field main) =>
        other.Cells.Filled().DistinctBy(cell => cell.Text).Skip(1).Any()
        && other.Cells.Zip(main.Cells).Any(pair => DateText.Any(pair.First) is { } first && DateText.Any(pair.Second) is { } second
            && first != second);

    private static bool IsAcross(Field field) => field.Heading.Column != field.Cells[0].Column;

    private static bool HoldsDates(Field field, TimeRole role) =>
        role != TimeRole.Year && field.Mostly(cell => (role == TimeRole.Day ? DateText.Written(cell) : DateText.Any(cell)) is not null);

    private bool HasYears(ReadOptions options) =>
        Year is not null || options.Year is not null || Main.Mostly(cell => TimeRoles.Week(cell)?.Year > 0);

    private static Regex OtherDates { get; } = Pattern.Of("as (of|at)|publish|release|updated|extract|^age|^alter");

    private static Regex Month { get; } = Pattern.Of("^(month|monat|mois)$");

    private sealed record TimeField(Field Field, TimeRole Role, bool HasDates);
}
