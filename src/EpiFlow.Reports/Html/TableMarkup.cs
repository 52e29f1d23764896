using System.Globalization;
using EpiFlow.Reports.Elements;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Html;

/// <summary>A table whose first column heads its rows. On a narrow page, one with many columns is stacked, row by row.</summary>
internal static class TableMarkup
{
    private const int MaxNarrowColumns = 4;

    /// <param name="decorate">Adds attributes to a row, given its index.</param>
    public static Element Of(Table table, string? caption, Func<Element, int, Element>? decorate = null)
    {
        var isStacked = table.Columns.Count > MaxNarrowColumns;
        var headings = table.Columns.Select(column => new Element(column.IsText ? "th.text" : "th", column.Name).With("scope", "col"));
        var rows = Enumerable.Range(0, table.RowCount).Select(index =>
        {
            var row = new Element("tr", table.Columns.Select((column, place) => Cell(column, index, place == 0, isStacked)));
            return decorate?.Invoke(row, index) ?? row;
        });
        return new Element(
            isStacked ? "table.stacked" : "table",
            caption is null ? null : new Element("caption", caption),
            new Element("thead", new Element("tr", headings)),
            new Element("tbody", rows));
    }

    private static Element Cell(Column column, int row, bool isHeading, bool isStacked)
    {
        var value = column.Values[row];
        var text = value is DateOnly date ? date.ToString("d MMM yyyy", CultureInfo.InvariantCulture) : column.Shown(value);
        return isHeading ? new Element("th", text).With("scope", "row")
            : value is null ? new Element("td")
            : new Element(column.IsText ? "td.text" : "td", text).With("data-label", isStacked ? column.Name : null);
    }
}
