using System.Globalization;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Workbooks.Drawing;

/// <summary>
/// Excel shows a date before 1900 as #####, and is a day out until March 1900 because it counts a 29 February in that year.
/// Such dates are written as ISO text, which sorts in order.
/// </summary>
internal static class ExcelDates
{
    private static readonly DateOnly First = new(1900, 3, 1);

    public static bool CanHold(DateOnly date) => date >= First;

    public static bool CanHold(Column column) => column.Values.OfType<DateOnly>().All(CanHold);

    public static string Text(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>A chart's positions must be all dates or all text.</summary>
    public static Column Positions(Column column) => CanHold(column)
        ? column
        : new Column(column.Name, [.. column.Values.Select(value => value is DateOnly date ? Text(date) : value)]);
}
