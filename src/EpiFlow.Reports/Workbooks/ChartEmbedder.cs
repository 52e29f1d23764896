using System.Xml.Linq;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;
using EpiFlow.Reports.Names;
using EpiFlow.Reports.Workbooks.Drawing;
using static EpiFlow.Reports.Workbooks.Drawing.Markup;
using Chart = EpiFlow.Reports.Charts.Chart;
using SheetDrawingLink = DocumentFormat.OpenXml.Spreadsheet.Drawing;

namespace EpiFlow.Reports.Workbooks;

/// <summary>Adds chart parts to a saved workbook, and the drawings that anchor them to their sheets.</summary>
internal static class ChartEmbedder
{
    private const int UnitsPerPixel = 9525;

    private static readonly XNamespace SheetDrawing = "http://schemas.openxmlformats.org/drawingml/2006/spreadsheetDrawing";
    private static readonly XNamespace Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static void Add(WorkbookPart workbook, Dictionary<string, List<PlacedChart>> bySheet, Dictionary<Chart, ChartCells> cells)
    {
        foreach (var sheet in workbook.Workbook!.Descendants<Sheet>().Where(sheet => bySheet[sheet.Name!].Count > 0))
        {
            var worksheet = (WorksheetPart)workbook.GetPartById(sheet.Id!);
            var drawing = worksheet.AddNewPart<DrawingsPart>();
            var anchors = X("wsDr", Prefix("xdr", SheetDrawing), Prefix("a", DrawingSpace));
            foreach (var (index, placed) in bySheet[sheet.Name!].Index())
            {
                var part = drawing.AddNewPart<ChartPart>();
                Save(part, ChartMarkup.Of(new NativeChart(placed.Chart), cells[placed.Chart], placed.Small));
                anchors.Add(Anchor(placed, index + 1, drawing.GetIdOfPart(part)));
            }

            Save(drawing, anchors);

            // AddChild keeps the schema's order, in which a drawing comes before the sheet's tables.
            worksheet.Worksheet!.AddChild(new SheetDrawingLink { Id = worksheet.GetIdOfPart(drawing) });
        }
    }

    private static XElement Anchor(PlacedChart placed, int number, string relationship) => X(
        "twoCellAnchor",
        new XAttribute("editAs", "oneCell"),
        At("from", placed.From),
        At("to", placed.To),
        X("graphicFrame", Description(placed.Chart, number), Unmoved(), Graphic(relationship)),
        X("clientData"));

    /// <summary>The chart's name, and the words that a screen reader speaks for it.</summary>
    private static XElement Description(Chart chart, int number)
    {
        var name = new XAttribute("name", FormattableString.Invariant($"Chart {number}"));
        var spoken = new XAttribute("descr", SafeNames.Line($"{chart.Title}. Its numbers are on the sheet {WorkbookWriter.ChartSheet}."));
        return X("nvGraphicFramePr", X("cNvPr", new XAttribute("id", number + 1), name, spoken), X("cNvGraphicFramePr"));
    }

    /// <summary>The schema demands a transform, though the anchor gives the place and the size.</summary>
    private static XElement Unmoved() =>
        X("xfrm", A("off", new XAttribute("x", 0), new XAttribute("y", 0)), A("ext", new XAttribute("cx", 0), new XAttribute("cy", 0)));

    private static XElement Graphic(string relationship)
    {
        var link = C("chart", Prefix("c", ChartSpace), Prefix("r", Relationships), new XAttribute(Relationships + "id", relationship));
        return A("graphic", A("graphicData", new XAttribute("uri", ChartSpace.NamespaceName), link));
    }

    private static XElement At(string name, Corner corner) => X(
        name,
        X("col", corner.Column),
        X("colOff", (long)(corner.Across * UnitsPerPixel)),
        X("row", corner.Row),
        X("rowOff", (long)(corner.Down * UnitsPerPixel)));

    private static XElement X(string name, params object[] content) => new(SheetDrawing + name, content);

    private static void Save(OpenXmlPart part, XElement root)
    {
        using var stream = part.GetStream(FileMode.Create);
        root.Save(stream, SaveOptions.DisableFormatting);
    }
}
