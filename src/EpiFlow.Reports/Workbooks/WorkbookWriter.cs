using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Names;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Tables;
using EpiFlow.Reports.Workbooks.Drawing;

namespace EpiFlow.Reports.Workbooks;

/// <summary>Writes any <see cref="Document"/> in the house style: cells with ClosedXML, and then the charts, which it lacks.</summary>
internal static class WorkbookWriter
{
    public const string ChartSheet = "Chart data";

    private const string ContentsSheet = "Contents";

    public static void Write(Document document, string path) => File.WriteAllBytes(path, Bytes(document));

    public static byte[] Bytes(Document document)
    {
        using var workbook = new XLWorkbook(new LoadOptions { GraphicEngine = new EstimatedGraphics() });
        workbook.Properties.Title = SafeNames.Line(document.Title);
        workbook.Properties.Author = "EpiFlow";
        workbook.Properties.Created = workbook.Properties.Modified = document.Created.UtcDateTime;

        var (pages, charts) = WithContentsAndChartData(document.Pages);
        var writer = new PageWriter(new TableWriter());
        var canvases = new List<Canvas>();
        var cells = new Dictionary<Chart, ChartCells>(ReferenceEqualityComparer.Instance);
        foreach (var page in pages)
        {
            var sheet = workbook.AddWorksheet(page.Name);
            sheet.TabColor = Canvas.Colour(page.Technical ? Palette.Rule : Palette.Navy);
            SetUpPrinting(sheet.PageSetup, document.Footer);
            var (canvas, headers) = page.Paragraphs.Count > 0 ? (ProseWriter.Write(sheet, page), []) : writer.Write(sheet, page);
            canvases.Add(canvas);
            foreach (var (chart, header) in page.Name == ChartSheet ? charts.Zip(headers) : [])
            {
                cells[chart] = new(ChartSheet, header);
            }
        }

        using var package = new MemoryStream();
        workbook.SaveAs(package);
        using (var saved = SpreadsheetDocument.Open(package, isEditable: true))
        {
            PackageRepairs.Apply(saved.WorkbookPart!);
            ChartEmbedder.Add(saved.WorkbookPart!, canvases.ToDictionary(canvas => canvas.Sheet.Name, canvas => canvas.Charts), cells);
        }

        return package.ToArray();
    }

    private static (List<Page> Pages, List<Chart> Charts) WithContentsAndChartData(IReadOnlyList<Page> given)
    {
        var names = new UniqueNames(SafeNames.SheetLength, " ");
        names.Take(ContentsSheet);
        names.Take(ChartSheet);
        var pages = given.Select(page => page with { Name = names.Take(SafeNames.Sheet(page.Name)) }).ToList();
        var charts = pages.SelectMany(page => page.Charts.Concat(page.Panels), (page, chart) => new { Sheet = page.Name, Chart = chart })
            .Where(entry => !entry.Chart.IsEmpty)
            .ToList();
        if (charts.Count > 0)
        {
            pages.Add(new(ChartSheet, "The cells behind each chart")
            {
                Technical = true,
                Notes = ["Each table feeds one chart. Shading is stacked, so an interval's column holds its height, not its upper end."],
                Sections =
                [
                    .. charts.Select(entry =>
                        new Section($"{entry.Sheet}: {entry.Chart.Title}", new NativeChart(entry.Chart).Data) { Sortable = false }),
                ],
            });
        }

        Section[] contents =
        [
            Links("For a briefing", pages.Where(page => !page.Technical)),
            Links("Technical, for the modeller", pages.Where(page => page.Technical)),
        ];
        pages.Insert(1, new Page(ContentsSheet, ContentsSheet) { Notes = ["Select a sheet's name to go to it."], Sections = contents });
        return (pages, [.. charts.Select(entry => entry.Chart)]);
    }

    private static Section Links(string caption, IEnumerable<Page> pages)
    {
        var links = Table.Of(pages)
            .With("Sheet", page => new PageLink(page.Name))
            .With("What it shows", page => page.Listed ?? page.Title);
        return new Section(caption, links) { Sortable = false };
    }

    private static void SetUpPrinting(IXLPageSetup setup, string footer)
    {
        setup.PageOrientation = XLPageOrientation.Landscape;
        setup.PaperSize = XLPaperSize.A4Paper;
        setup.Margins.SetLeft(0.4).SetRight(0.4).SetTop(0.4).SetBottom(0.55).SetFooter(0.25);

        // An ampersand starts a code in a footer, which holds 255 characters in all.
        var plain = SafeNames.Line(footer).Replace("&", "and", StringComparison.Ordinal);
        setup.Footer.Left.AddText(SafeNames.Cut(plain, 120), XLHFOccurrence.OddPages);
        setup.Footer.Right.AddText("&A, page &P", XLHFOccurrence.OddPages);
    }
}
