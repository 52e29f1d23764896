using ClosedXML.Excel;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Names;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Tables;
using EpiFlow.Reports.Workbooks.Drawing;

namespace EpiFlow.Reports.Workbooks;

/// <summary>Writes real Excel tables with one header row: text to the left, numbers and dates to the right.</summary>
internal sealed class TableWriter
{
    private const string DateFormat = "d mmm yyyy";
    private const int MaxRowsUnfiltered = 25;

    private readonly UniqueNames _names = new(60, "_");
    private readonly Dictionary<(string Format, bool Left), IXLStyle> _styles = [];

    /// <summary>
    /// Writes the caption and the table at the foot of the sheet. The table is not yet among the sheet's own: to make one, ClosedXML
    /// reads every cell of those, so add them all at the end.
    /// </summary>
    public IXLTable Write(Canvas canvas, Section section)
    {
        var sheet = canvas.Sheet;
        var table = section.Table;
        canvas.AddText(section.Caption, 36, 12, bold: true, Palette.Navy).Style.Alignment.Vertical = XLAlignmentVerticalValues.Center;
        var filtered = section.Sortable && table.RowCount > MaxRowsUnfiltered;
        var header = WriteHeader(canvas, table, filtered);
        for (var index = 0; index < table.RowCount; index++)
        {
            WriteRow(canvas, table, index);
        }

        if (section.Shaded)
        {
            Shade(sheet.Range(header + 1, 2, canvas.Rows, table.Columns.Count));
        }

        var name = string.Concat(sheet.Name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
        var written = sheet.Range(header, 1, canvas.Rows, table.Columns.Count).AsTable(_names.Take("Table_" + name));
        written.Theme = XLTableTheme.None;
        written.ShowAutoFilter = filtered;
        return written;
    }

    private static void Shade(IXLRange numbers) => numbers.AddConditionalFormat().ColorScale()
        .Minimum(XLCFContentType.Number, -1, Canvas.Colour("F7A073"))
        .Midpoint(XLCFContentType.Number, 0, XLColor.White)
        .Maximum(XLCFContentType.Number, 1, Canvas.Colour(Palette.InnerBand.Colour));

    private static int WriteHeader(Canvas canvas, Table table, bool filtered)
    {
        var names = new UniqueNames(250, " ");

        // The spare line at the foot is for the filter buttons, which would otherwise cover the ends of the headings.
        var row = canvas.AddRow(RowHeight(canvas, table.Columns.Select(column => column.Name), bold: true) + (filtered ? 16 : 0));
        foreach (var (position, column) in table.Columns.Index())
        {
            var cell = canvas.Sheet.Cell(row, position + 1);
            cell.Value = names.Take(SafeNames.Line(column.Name).TrimStart('\'').Trim() is { Length: > 0 } name ? name : "Value");
            Align(cell.Style, column.IsText).Font.SetBold().Font.SetFontColor(XLColor.White)
                .Fill.SetBackgroundColor(Canvas.Colour(Palette.Navy))
                .Border.SetLeftBorder(XLBorderStyleValues.Thin).Border.SetLeftBorderColor(XLColor.White);
        }

        return row;
    }

    private void WriteRow(Canvas canvas, Table table, int index)
    {
        var row = canvas.AddRow(RowHeight(canvas, table.Columns.Select(column => column.Values[index] as string), bold: false));
        for (var position = 0; position < table.Columns.Count; position++)
        {
            var column = table.Columns[position];
            WriteCell(canvas.Sheet.Cell(row, position + 1), column, column.Values[index]);
        }
    }

    private void WriteCell(IXLCell cell, Column column, object? value)
    {
        cell.Value = value switch
        {
            null => Blank.Value,
            double number => number,
            DateOnly date when !ExcelDates.CanHold(date) => ExcelDates.Text(date),
            DateOnly date => date.ToDateTime(TimeOnly.MinValue),
            _ => Canvas.Text(column.Shown(value)),
        };

        if (value is PageLink link)
        {
            cell.SetHyperlink(new XLHyperlink($"'{link.Page}'!A1"));
            Ruled(cell.Style, left: true).Font.SetFontColor(Canvas.Colour("0B5CAD"));
            return;
        }

        // Building a style costs far more than assigning one.
        var format = value switch { double number => column.Format(number), DateOnly => DateFormat, _ => "General" };
        if (_styles.TryGetValue((format, column.IsText), out var style))
        {
            cell.Style = style;
        }
        else
        {
            Ruled(cell.Style, column.IsText).NumberFormat.Format = format;
            _styles[(format, column.IsText)] = cell.Style;
        }
    }

    private static IXLStyle Ruled(IXLStyle style, bool left) =>
        Align(style, left).Border.SetBottomBorder(XLBorderStyleValues.Thin).Border.SetBottomBorderColor(Canvas.Colour(Palette.Rule));

    private static IXLStyle Align(IXLStyle style, bool left) => style
        .Alignment.SetHorizontal(left ? XLAlignmentHorizontalValues.Left : XLAlignmentHorizontalValues.Right)
        .Alignment.SetVertical(XLAlignmentVerticalValues.Top)
        .Alignment.SetIndent(left ? 1 : 0)
        .Alignment.SetWrapText();

    private static double RowHeight(Canvas canvas, IEnumerable<string?> texts, bool bold)
    {
        return 2 + texts.Select(Height).Append(TextMetrics.LineHeight()).Max();

        double Height(string? text, int index) =>
            text is null ? 0 : TextMetrics.Height(text, canvas.Width(index + 1) - ColumnWidths.Padding + 1, bold: bold);
    }
}
