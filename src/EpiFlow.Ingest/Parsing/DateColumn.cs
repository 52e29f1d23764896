using EpiFlow.Ingest.Sheets;

namespace EpiFlow.Ingest.Parsing;

/// <summary>Reads a table's dates together, since one of them or their spacing often shows whether the day comes first.</summary>
internal static class DateColumn
{
    public static DateOnly[] Read(Sheet sheet, IReadOnlyList<Cell> cells, ReadOptions options, ICollection<string> warnings)
    {
        var distinct = cells.DistinctBy(cell => cell.Text)
            .Select(cell => new Entry(cell, Reading(sheet, cell) ?? throw NotADate(sheet, cell)))
            .ToList();
        var order = options.DateOrder ?? Detect(sheet, distinct, warnings);
        var dates = distinct.ToDictionary(
            entry => entry.Cell.Text,
            entry => entry.Date.In(order) ?? throw sheet.Error(
                entry.Cell,
                $"{entry.Cell.Quoted} is not a date with the {Words(order)}. Write all the dates one way, best as year-month-day."));
        return [.. cells.Select(cell => dates[cell.Text])];
    }

    public static InputException NotADate(Sheet sheet, Cell cell) => sheet.Error(
        cell, $"expected a date, but found {cell.Found}. Write it in full, such as 2020-03-06.");

    private static DateReading? Reading(Sheet sheet, Cell cell) =>
        sheet.Uses1904 && DateText.IsSerial(NumberText.Read(cell)) && DateText.Any(cell)?.Certain is { } from1900
            ? DateText.Certain(from1900.AddDays(Sheet.DaysFrom1900To1904))
            : DateText.Any(cell);

    private static DateOrder Detect(Sheet sheet, List<Entry> dates, ICollection<string> warnings)
    {
        var onlyDay = dates.Count(entry => entry.Date.MonthFirst is null);
        var onlyMonth = dates.Count(entry => entry.Date.DayFirst is null);
        var open = dates.FindIndex(entry => entry.Date.DayFirst != entry.Date.MonthFirst);
        if (onlyDay + onlyMonth > 0 || open < 0)
        {
            return onlyMonth > onlyDay ? DateOrder.MonthFirst : DateOrder.DayFirst;
        }

        // No country writes the month first with full stops.
        var cell = dates[open].Cell;
        if (cell.Text.Count(letter => letter == '.') >= 2)
        {
            return DateOrder.DayFirst;
        }

        var day = Regularity(dates.Select(entry => entry.Date.DayFirst));
        var month = Regularity(dates.Select(entry => entry.Date.MonthFirst));
        if (Math.Max(day, month) <= 0.5 || day == month)
        {
            throw sheet.Error(
                cell,
                $"{cell.Quoted} could have the day or the month first, and nothing in the table settles it. "
                + $"Set {ReadOptions.Name("date_order")} to day-first or month-first.");
        }

        var order = day > month ? DateOrder.DayFirst : DateOrder.MonthFirst;
        warnings.Add($"{sheet.PlaceOf(cell)}: dates such as {cell.Quoted} were read with the {Words(order)}, which makes them "
            + $"consecutive. {ReadOptions.Name("date_order")} decides.");
        return order;
    }

    /// <summary>The share of dates that follow the one before by a day or a week, or from the first of one month to the next.</summary>
    private static double Regularity(IEnumerable<DateOnly?> dates)
    {
        var days = dates.Select(date => date!.Value).Distinct().Order().ToList();
        return days.Zip(days.Skip(1), (before, after) => Follows(before, after) ? 1.0 : 0).DefaultIfEmpty().Average();

        static bool Follows(DateOnly before, DateOnly after) =>
            after.DayNumber - before.DayNumber is 1 or 7 || (after.Day == 1 && after == before.AddMonths(1));
    }

    private static string Words(DateOrder order) => order == DateOrder.DayFirst ? "day first" : "month first";

    private sealed record Entry(Cell Cell, DateReading Date);
}
