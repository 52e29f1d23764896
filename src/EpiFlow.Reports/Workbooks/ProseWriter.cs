using ClosedXML.Excel;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Pages;

namespace EpiFlow.Reports.Workbooks;

/// <summary>Lays out a sheet that is read, not looked up: a paragraph to a cell in column A, and charts beside them, on one page.</summary>
internal static class ProseWriter
{
    private const double TextWidth = 640;
    private const double Gutter = 16;
    private const double ChartWidth = PageWriter.PageWidth - TextWidth - Gutter;

    public static Canvas Write(IXLWorksheet sheet, Page page)
    {
        var canvas = new Canvas(sheet, [TextWidth, Gutter, ChartWidth + 2]);
        canvas.AddHeading(page);
        canvas.AddRow(8);
        var top = canvas.Bottom;
        foreach (var paragraph in page.Paragraphs)
        {
            Add(canvas, paragraph);
        }

        foreach (var (index, chart) in page.Charts.Where(chart => !chart.IsEmpty).Index())
        {
            var height = index == 0 ? 370 : 320;
            canvas.Place(chart, small: false, TextWidth + Gutter, top, ChartWidth, height);
            top += height + 10;
        }

        sheet.PageSetup.PrintAreas.Add(1, 1, canvas.Rows, 3);
        sheet.PageSetup.FitToPages(1, canvas.Bottom < 1300 ? 1 : 0);
        return canvas;
    }

    private static void Add(Canvas canvas, Paragraph paragraph)
    {
        var (points, bold, colour, space) = paragraph.Emphasis switch
        {
            Emphasis.Heading => (12, true, Palette.Navy, 12),
            Emphasis.Lead => (10, true, Palette.Ink, 4),
            Emphasis.Alert => (10, true, "7A2E00", 8),
            _ => (10, false, Palette.Ink, 2),
        };
        var height = TextMetrics.Height(paragraph.Text, TextWidth - 8, points, bold) + space;
        var style = canvas.AddText(paragraph.Text, height, points, bold, colour).Style;
        style.Alignment.SetWrapText().Alignment.SetVertical(XLAlignmentVerticalValues.Center);
        if (paragraph.Emphasis == Emphasis.Heading)
        {
            style.Alignment.SetVertical(XLAlignmentVerticalValues.Bottom)
                .Border.SetBottomBorder(XLBorderStyleValues.Thin).Border.SetBottomBorderColor(Canvas.Colour(Palette.Navy));
        }
        else if (paragraph.Emphasis == Emphasis.Alert)
        {
            style.Fill.SetBackgroundColor(Canvas.Colour("FDEBDD"));
        }
    }
}
