using System.Globalization;
using ClosedXML.Excel;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Workbooks;

/// <summary>Writes real Excel tables with one header row: text to the left, numbers and dates to the right.</summary>
internal sealed class TableWriter
{
    private const string DateFormat = "d mmm yyyy";
    private const double Padding = 24;
    private const double NarrowestColumn = 36;
    private const double NarrowestProse = 240;
    private const double WidestColumn = 620;
    private const int MostRowsUnfiltered = 25;

    private readonly UniqueNames _names = new(60, "_");
    private readonly Dictionary<(string Format, bool Left), IXLStyle> _styles = [];

    /// <summary>The widths at which tables, one below another, show every number and break no heading into more than two lines.</summary>
    public static List<double> Widths(IEnumerable<Table> tables)
    {
        var wanted = tables.SelectMany(table => table.Columns.Index())
            .GroupBy(column => column.Index, (_, columns) => Math.Max(NarrowestColumn, columns.Max(column => ContentWidth(column.Item))))
            .ToList();

        // Only text is ever this wide, and it wraps, so it gives way until the page is wide enough.
        var widest = WidestColumn;
        while (widest > NarrowestProse && wanted.Sum(width => Padding + Math.Min(width, widest)) > PageWriter.PageWidth)
        {
            widest -= 20;
        }

        return wanted.ConvertAll(width => Math.Ceiling(Padding + Math.Min(width, widest)));
    }

    /// <summary>Writes the caption and the table at the foot of the sheet, and returns the number of the header row.</summary>
    public int Write(Canvas canvas, Section section)
    {
        var (sheet, table) = (canvas.Sheet, section.Table);
        canvas.AddText(section.Caption, 36, 12, bold: true, Palette.Navy).Style.Alignment.Vertical = XLAlignmentVerticalValues.Center;
        var filtered = section.Filtered && table.RowCount > MostRowsUnfiltered;
        var header = WriteHeader(canvas, table, filtered);
        for (var index = 0; index < table.RowCount; index++)
        {
            var row = canvas.AddRow(RowHeight(canvas, table.Columns.Select(column => column.Values[index] as string), bold: false));
            foreach (var (position, column) in table.Columns.Index())
            {
                WriteCell(sheet.Cell(row, position + 1), column, column.Values[index]);
            }
        }

        var name = string.Concat(sheet.Name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
        var created = sheet.Range(header, 1, canvas.Rows, table.Columns.Count).CreateTable(_names.Take("Table_" + name));
        created.Theme = XLTableTheme.None;
        created.ShowAutoFilter = filtered;
        if (section.Shaded)
        {
            sheet.Range(header + 1, 2, canvas.Rows, table.Columns.Count).AddConditionalFormat().ColorScale()
                .Minimum(XLCFContentType.Number, -1, Canvas.Colour("F7A073"))
                .Midpoint(XLCFContentType.Number, 0, XLColor.White)
                .Maximum(XLCFContentType.Number, 1, Canvas.Colour(Palette.InnerBand.Colour));
        }

        return header;
    }

    private static int WriteHeader(Canvas canvas, Table table, bool filtered)
    {
        var names = new UniqueNames(250, " ");

        // The spare line at the foot is for the filter buttons, which would otherwise cover the ends of the headings.
        var row = canvas.AddRow(RowHeight(canvas, table.Columns.Select(column => column.Name), bold: true) + (filtered ? 16 : 0));
        foreach (var (position, column) in table.Columns.Index())
        {
            var cell = canvas.Sheet.Cell(row, position + 1);
            cell.Value = names.Take(SafeNames.Line(column.Name).TrimStart('\'').Trim() is { Length: > 0 } name ? name : "Value");
            Align(cell.Style, IsText(column)).Font.SetBold().Font.SetFontColor(XLColor.White)
                .Fill.SetBackgroundColor(Canvas.Colour(Palette.Navy))
                .Border.SetLeftBorder(XLBorderStyleValues.Thin).Border.SetLeftBorderColor(XLColor.White);
        }

        return row;
    }

    private void WriteCell(IXLCell cell, Column column, object? value)
    {
        cell.Value = value switch
        {
            null => Blank.Value,
            double number => number,
            DateOnly date => date.ToDateTime(TimeOnly.MinValue),
            _ => Canvas.Text(Shown(column, value)),
        };

        if (value is SheetLink link)
        {
            cell.SetHyperlink(new XLHyperlink($"'{link.Sheet}'!A1"));
            Ruled(cell.Style, left: true).Font.SetFontColor(Canvas.Colour("0B5CAD"));
            return;
        }

        // Building a style costs far more than assigning one.
        var key =
            (Format: value switch { double number => column.Format(number), DateOnly => DateFormat, _ => "General" }, Left: IsText(column));
        if (_styles.TryGetValue(key, out var style))
        {
            cell.Style = style;
        }
        else
        {
            Ruled(cell.Style, key.Left).NumberFormat.Format = key.Format;
            _styles[key] = cell.Style;
        }
    }

    private static IXLStyle Ruled(IXLStyle style, bool left) =>
        Align(style, left).Border.SetBottomBorder(XLBorderStyleValues.Thin).Border.SetBottomBorderColor(Canvas.Colour(Palette.Rule));

    private static IXLStyle Align(IXLStyle style, bool left) => style
        .Alignment.SetHorizontal(left ? XLAlignmentHorizontalValues.Left : XLAlignmentHorizontalValues.Right)
        .Alignment.SetVertical(XLAlignmentVerticalValues.Top)
        .Alignment.SetIndent(left ? 1 : 0)
        .Alignment.SetWrapText();

    private static bool IsText(Column column) => column.Values.FirstOrDefault(value => value is not null) is string or bool or SheetLink;

    private static double RowHeight(Canvas canvas, IEnumerable<string?> texts, bool bold) => 2 + texts
        .Select((text, index) => text is null ? 0 : TextMetrics.Height(text, canvas.Width(index + 1) - Padding + 1, bold: bold))
        .Append(TextMetrics.LineHeight())
        .Max();

    /// <summary>The narrowest that two lines can hold it, over every place where it could break.</summary>
    private static double HeadingWidth(string heading) => Enumerable.Range(0, heading.Length)
        .Where(index => heading[index] == ' ')
        .Append(heading.Length)
        .Min(index => Math.Max(TextMetrics.Width(heading[..index], bold: true), TextMetrics.Width(heading[index..], bold: true)));

    private static double ContentWidth(Column column)
    {
        var needed = Math.Max(HeadingWidth(column.Name), column.Values.Max(value => TextMetrics.Width(Shown(column, value))));

        // A heading that just fits on one line would use the padding and run into its neighbour.
        var oneLine = TextMetrics.Width(column.Name, bold: true);
        return oneLine < needed + (1.5 * Padding) ? Math.Max(needed, oneLine) : needed;
    }

    private static string Shown(Column column, object? value) => value switch
    {
        double number => number.ToString(column.Format(number), CultureInfo.InvariantCulture),
        DateOnly date => date.ToString("dd MMM yyyy", CultureInfo.InvariantCulture),
        bool flag => flag ? "Yes" : "No",
        SheetLink link => link.Sheet,
        _ => (string?)value ?? "",
    };
}
