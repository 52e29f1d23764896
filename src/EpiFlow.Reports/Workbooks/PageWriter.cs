using ClosedXML.Excel;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Pages;

namespace EpiFlow.Reports.Workbooks;

/// <summary>Lays out a sheet of notes, charts and tables, as wide as a laptop's screen and a landscape page.</summary>
internal sealed class PageWriter(TableWriter tables)
{
    public const double PageWidth = 1240;

    private const double Gap = 10;
    private const double PrintedHeight = 800;

    /// <summary>Returns the filled sheet, and the header row of each table on it.</summary>
    public (Canvas Canvas, List<int> Headers) Write(IXLWorksheet sheet, Page page)
    {
        var sections = page.Sections.Where(section => section.Table.RowCount > 0).ToList();
        var widths = ColumnWidths.Of(sections.Select(section => section.Table));
        var canvas = new Canvas(sheet, widths);
        canvas.AddHeading(page);
        var pageTop = 0.0;
        PlaceGrid(canvas, page.Charts, across: page.Charts.Count == 1 ? 1 : 2, height: 335, ref pageTop);
        PlaceGrid(canvas, page.Panels, across: 3, height: page.Panels.Any(panel => panel.Legend) ? 260 : 230, ref pageTop);
        var written = new List<IXLTable>();
        foreach (var section in sections)
        {
            KeepTogether(canvas, Math.Min(section.Table.RowCount + 4, 10) * Canvas.RowPixels, ref pageTop);
            written.Add(tables.Write(canvas, section));
        }

        written.ForEach(sheet.Tables.Add);
        var headers = written.ConvertAll(table => table.RangeAddress.FirstAddress.RowNumber);
        KeepHeadingsInView(canvas, headers, widths.Sum());
        sheet.PageSetup.PrintAreas.Add(1, 1, canvas.Rows, canvas.Columns);
        return (canvas, headers);
    }

    private static void KeepHeadingsInView(Canvas canvas, List<int> headers, double width)
    {
        var sheet = canvas.Sheet;
        if (headers is [.., var header])
        {
            // A sheet can repeat only one header, and only on the pages after it.
            sheet.PageSetup.SetRowsToRepeatAtTop(header, header);
            if (headers.Count == 1 && canvas.Charts.Count == 0)
            {
                sheet.SheetView.FreezeRows(header);
            }
        }

        // A matrix of many columns would be unreadable on one page's width.
        sheet.PageSetup.FitToPages((int)Math.Max(1, Math.Round(width / PageWidth / 1.3)), 0);
        if (sheet.PageSetup.PagesWide > 1)
        {
            sheet.PageSetup.SetColumnsToRepeatAtLeft(1, 1);
            sheet.SheetView.FreezeColumns(1);
        }
    }

    private static void PlaceGrid(Canvas canvas, IReadOnlyList<Chart> charts, int across, double height, ref double pageTop)
    {
        var width = PageWidth / across;
        foreach (var row in charts.Where(chart => !chart.IsEmpty).Chunk(across))
        {
            KeepTogether(canvas, height, ref pageTop);
            var top = canvas.Bottom + Gap - 1;
            foreach (var (index, chart) in row.Index())
            {
                canvas.Place(chart, small: across > 2, index * width, top, width - Gap, height - Gap);
            }
        }
    }

    /// <summary>Starts a new printed page if the next block would otherwise be cut by the end of this one.</summary>
    private static void KeepTogether(Canvas canvas, double height, ref double pageTop)
    {
        var used = canvas.Bottom - pageTop;
        if (used + height > PrintedHeight && used <= PrintedHeight)
        {
            canvas.Sheet.PageSetup.AddHorizontalPageBreak(canvas.Rows);
            pageTop = canvas.Bottom;
        }
    }
}
