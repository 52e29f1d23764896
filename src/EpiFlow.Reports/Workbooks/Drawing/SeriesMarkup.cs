using System.Xml.Linq;
using ClosedXML.Excel;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Names;
using EpiFlow.Reports.Tables;
using static EpiFlow.Reports.Workbooks.Drawing.Markup;

namespace EpiFlow.Reports.Workbooks.Drawing;

/// <summary>
/// A chart's series. Each refers to its cells and also keeps their values, so that previews and pasted copies can draw it.
/// </summary>
internal sealed class SeriesMarkup(NativeChart native, ChartCells cells, bool small)
{
    private static readonly string[] LabelParts =
        ["showLegendKey", "showVal", "showCatName", "showSerName", "showPercent", "showBubbleSize"];

    private readonly Chart _chart = native.Chart;

    public XElement Of(int index, int order)
    {
        var series = native.Series[index];
        var column = index + 2;
        return C(
            "ser",
            Val("idx", order),
            Val("order", order),
            C("tx", Reference("str", column, cells.HeaderRow, [series.Values.Name])),
            Look(series),
            C(_chart.IsScatter ? "xVal" : "cat", Cells(1, ExcelDates.Positions(_chart.X))),
            C(_chart.IsScatter ? "yVal" : "val", Cells(column, series.Values)),
            series.Kind is NativeSeriesKind.Line or NativeSeriesKind.Points or NativeSeriesKind.Rule ? Val("smooth", 0) : null);
    }

    private object?[] Look(NativeSeries series) => series.Kind switch
    {
        NativeSeriesKind.Floor => [C("spPr", Fill(null), Stroke(null))],
        NativeSeriesKind.Strip => [C("spPr", Fill(series.Style.Colour), Stroke(null))],
        NativeSeriesKind.Bars => [C("spPr", Fill(series.Style.Colour)), Val("invertIfNegative", 0), _chart.Horizontal ? Labels() : null],
        NativeSeriesKind.Points => [C("spPr", Stroke(null)), Symbol(series.Style)],
        NativeSeriesKind.Rule => [C("spPr", Stroke(series.Style)), C("marker", Val("symbol", "none")), DropLine(series.Style)],
        _ => [C("spPr", Stroke(series.Style)), C("marker", Val("symbol", "none"))],
    };

    private XElement Symbol(Style style) => C(
        "marker",
        Val("symbol", MarkerName(style.Marker)),
        Val("size", (_chart.X.Values.Count > (small ? 25 : 60) ? 3 : small ? 5 : 6) + Enlargement(style.Marker)),
        C("spPr", Fill(style.Colour), Stroke(null)));

    // A tick spans a floating bar, which is narrower where there are more of them.
    private int Enlargement(Marker marker) => marker switch
    {
        Marker.Circle => 0,
        Marker.Tick => _chart.X.Values.Count > 10 ? 4 : 12,
        _ => 2,
    };

    private XElement Labels() => C(
        "dLbls",
        NumberFormat(AxisMarkup.ValueFormat(_chart)),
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
