using System.Xml.Linq;
using ClosedXML.Excel;
using EpiFlow.Reports.Tables;
using static EpiFlow.Reports.Charts.Markup;

namespace EpiFlow.Reports.Charts;

/// <summary>
/// A chart's series. Each refers to its cells and also keeps their values, so that previews and pasted copies can draw it.
/// </summary>
internal sealed class SeriesMarkup(Chart chart, ChartCells cells, bool small)
{
    private static readonly string[] LabelParts =
        ["showLegendKey", "showVal", "showCatName", "showSerName", "showPercent", "showBubbleSize"];

    public XElement Of(int layerIndex, int order)
    {
        var layer = chart.Layers[layerIndex];
        var column = layerIndex + 2;
        return C(
            "ser",
            Val("idx", order),
            Val("order", order),
            C("tx", Reference("str", column, cells.HeaderRow, [layer.Values.Name])),
            Look(layer),
            C(chart.IsScatter ? "xVal" : "cat", Cells(1, chart.X)),
            C(chart.IsScatter ? "yVal" : "val", Cells(column, layer.Values)),
            layer.Mark is Mark.Line or Mark.Points or Mark.Rule ? Val("smooth", 0) : null);
    }

    private object?[] Look(Layer layer) => layer.Mark switch
    {
        Mark.Floor => [C("spPr", Fill(null), Stroke(null))],
        Mark.Band => [C("spPr", Fill(layer.Style.Colour), Stroke(null))],
        Mark.Bars => [C("spPr", Fill(layer.Style.Colour)), Val("invertIfNegative", 0), chart.Horizontal ? Labels() : null],
        Mark.Points => [C("spPr", Stroke(null)), Marker(layer.Style)],
        _ => [C("spPr", Stroke(layer.Style)), C("marker", Val("symbol", "none")), layer.Mark == Mark.Rule ? DropLine(layer.Style) : null],
    };

    private XElement Marker(Style style) => C(
        "marker",
        Val("symbol", style.Marker),
        Val("size", (chart.X.Values.Count > (small ? 25 : 60) ? 3 : small ? 5 : 6) + (style.Marker == "circle" ? 0 : 2)),
        C("spPr", Fill(style.Colour), Stroke(null)));

    private XElement Labels() => C(
        "dLbls",
        NumberFormat(AxisMarkup.ValueFormat(chart)),
        TextStyle(9),
        Val("dLblPos", "outEnd"),
        LabelParts.Select(part => Val(part, part == "showVal" ? 1 : 0)));

    // An error bar of 100% runs from the point down to zero: the one upright line that moves with a time axis.
    private static XElement DropLine(Style style) => C(
        "errBars",
        Val("errDir", "y"),
        Val("errBarType", "minus"),
        Val("errValType", "percentage"),
        Val("noEndCap", 1),
        Val("val", 100),
        C("spPr", Stroke(style)));

    private XElement Cells(int column, Column values) =>
        Reference(values.Values is [string, ..] ? "str" : "num", column, cells.HeaderRow + 1, values.Values);

    private XElement Reference(string kind, int column, int firstRow, IReadOnlyList<object?> values)
    {
        var letter = XLHelper.GetColumnLetterFromNumber(column);
        return C(
            kind + "Ref",
            C("f", FormattableString.Invariant($"'{cells.Sheet}'!${letter}${firstRow}:${letter}${firstRow + values.Count - 1}")),
            C(
                kind + "Cache",
                kind == "num" ? C("formatCode", values is [DateOnly, ..] ? "d mmm yyyy" : "General") : null,
                Val("ptCount", values.Count),
                values.Index().Where(value => value.Item is not null)
                    .Select(value => C("pt", new XAttribute("idx", value.Index), C("v", Stored(value.Item))))));
    }

    private static object? Stored(object? value) => value switch
    {
        DateOnly date => date.ToDateTime(TimeOnly.MinValue).ToOADate(),
        string text => SafeNames.Line(text),
        _ => value,
    };
}
