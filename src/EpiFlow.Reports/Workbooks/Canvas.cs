using ClosedXML.Excel;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Names;
using EpiFlow.Reports.Pages;

namespace EpiFlow.Reports.Workbooks;

/// <summary>A sheet that is filled from the top down. It sets every size itself, in pixels, so it knows where a chart will fall.</summary>
internal sealed class Canvas
{
    public const int RowPixels = 20;

    private const double DefaultColumnPixels = 68;
    private const double SubtitlePoints = 11;
    private const double MaxRowPixels = 540;

    private readonly IReadOnlyList<double> _widths;
    private readonly List<double> _heights = [];

    public Canvas(IXLWorksheet sheet, IReadOnlyList<double> widths)
    {
        Sheet = sheet;
        _widths = widths;
        sheet.ShowGridLines = false;
        sheet.RowHeight = RowPixels * 0.75;
        Columns = Math.Max(widths.Count, CornerAt(PageWriter.PageWidth, 0).Column + 1);
        for (var column = 1; column <= Columns; column++)
        {
            sheet.Column(column).Width = Characters(Width(column));
        }
    }

    public IXLWorksheet Sheet { get; }

    /// <summary>Enough columns for the tables, and for the width of a page.</summary>
    public int Columns { get; }

    /// <summary>The rows used so far.</summary>
    public int Rows => _heights.Count;

    /// <summary>The height of those rows.</summary>
    public double Bottom { get; private set; }

    public List<PlacedChart> Charts { get; } = [];

    public double Width(int column) => column <= _widths.Count ? _widths[column - 1] : DefaultColumnPixels;

    /// <summary>Takes the next row and returns its number.</summary>
    public int AddRow(double height = RowPixels)
    {
        height = Math.Min(height, MaxRowPixels);
        _heights.Add(height);
        Bottom += height;
        Sheet.Row(Rows).Height = height * 0.75;
        return Rows;
    }

    /// <summary>Writes a line of text in column A of the next row.</summary>
    public IXLCell AddText(
        string text, double height, double points = TextMetrics.BodyPoints, bool bold = false, string colour = Palette.Ink)
    {
        var cell = Sheet.Cell(AddRow(height), 1);
        cell.Value = Text(text);
        cell.Style.Font.SetFontSize(points).Font.SetBold(bold).Font.SetFontColor(Colour(colour));
        return cell;
    }

    /// <summary>Writes a page's title, and its subtitle and notes beneath.</summary>
    public void AddHeading(Page page)
    {
        AddText(page.Title, 36, 16, bold: true, Palette.Navy);
        var subtitle = !page.Technical ? page.Subtitle ?? ""
            : page.Subtitle is null ? "Technical sheet"
            : $"{page.Subtitle}. Technical sheet";
        foreach (var line in subtitle.Length == 0 ? [] : TextMetrics.Wrap(subtitle, PageWriter.PageWidth, SubtitlePoints, bold: true))
        {
            AddText(line, 24, SubtitlePoints, bold: true, page.Technical ? Palette.Grey : Palette.Ink);
        }

        foreach (var line in page.Notes.SelectMany(note => TextMetrics.Wrap(note, PageWriter.PageWidth)))
        {
            AddText(line, RowPixels, colour: Palette.Grey);
        }
    }

    /// <summary>Puts a chart over the cells of a rectangle, taking more rows if it reaches below those in use.</summary>
    public void Place(Chart chart, bool small, double left, double top, double width, double height)
    {
        while (Bottom < top + height + 1)
        {
            AddRow();
        }

        Charts.Add(new(chart, small, CornerAt(left, top), CornerAt(left + width, top + height)));
    }

    private Corner CornerAt(double x, double y)
    {
        var column = 0;
        var row = 0;
        while (x >= Width(column + 1))
        {
            x -= Width(++column);
        }

        while (row < Rows && y >= _heights[row])
        {
            y -= _heights[row++];
        }

        return new(column, x, row, y);
    }

    public static XLColor Colour(string hex) => XLColor.FromHtml("#" + hex);

    /// <summary>A value that stays text whatever it starts with. ClosedXML takes one leading apostrophe as a mark and drops it.</summary>
    public static XLCellValue Text(string text) => SafeNames.Line(text.StartsWith('\'') ? "'" + text : text);

    // Excel counts a column's width in digits, after 5 pixels of padding.
    private static double Characters(double pixels) => (pixels - 5) / TextMetrics.DigitPixels;
}

/// <summary>A point on a sheet, as a cell counted from zero and the pixels into it.</summary>
internal sealed record Corner(int Column, double Across, int Row, double Down);

internal sealed record PlacedChart(Chart Chart, bool Small, Corner From, Corner To);
