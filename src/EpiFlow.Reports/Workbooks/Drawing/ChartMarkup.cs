using System.Xml.Linq;
using EpiFlow.Reports.Charts;
using static EpiFlow.Reports.Workbooks.Drawing.Markup;

namespace EpiFlow.Reports.Workbooks.Drawing;

/// <summary>Turns a chart into the XML of a chart part.</summary>
internal static class ChartMarkup
{
    /// <param name="small">Whether it is one of many small panels, which have smaller text and fewer ticks.</param>
    public static XElement Of(NativeChart native, ChartCells cells, bool small)
    {
        var chart = native.Chart;
        var series = new SeriesMarkup(native, cells, small);
        var groups = native.Series.Index().GroupBy(layer => GroupOf(native, layer.Item.Kind)).OrderBy(group => group.Key).ToList();
        var drawn = groups.SelectMany(group => group).ToList();
        return C(
            "chartSpace",
            Prefix("c", ChartSpace),
            Prefix("a", DrawingSpace),
            Val("roundedCorners", 0),
            C(
                "chart",
                Title(chart.Title, small ? 10 : 12, bold: true),
                Val("autoTitleDeleted", 0),
                C(
                    "plotArea",
                    C("layout"),
                    groups.Select(group => Plot(group.Key, chart, group.Select(layer => series.Of(layer.Index, drawn.IndexOf(layer))))),
                    AxisMarkup.Position(chart, small),
                    AxisMarkup.Value(chart, small)),
                chart.Legend ? Legend([.. drawn.Select(layer => layer.Item)], small) : null,
                Val("plotVisOnly", 0),
                Val("dispBlanksAs", "gap")),
            C("spPr", Fill("FFFFFF"), Stroke(new Style(Palette.Rule, Width: 0.75))));
    }

    private static Group GroupOf(NativeChart native, NativeSeriesKind kind) => kind switch
    {
        _ when native.Chart.IsScatter => Group.Scatter,
        NativeSeriesKind.Floor or NativeSeriesKind.Strip when native.HasFloatingBars => Group.FloatingBar,
        NativeSeriesKind.Floor or NativeSeriesKind.Strip => Group.Area,
        NativeSeriesKind.Bars => Group.Bar,
        _ => Group.Line,
    };

    private static XElement Plot(Group group, Chart chart, IEnumerable<XElement> series)
    {
        var sameColours = Val("varyColors", 0);
        XElement[] axes = [Val("axId", AxisMarkup.PositionId), Val("axId", AxisMarkup.ValueId)];
        return group switch
        {
            Group.Area => C("areaChart", Val("grouping", "stacked"), sameColours, series, axes),
            Group.FloatingBar => C(
                "barChart", Val("barDir", "col"), Val("grouping", "stacked"), sameColours, series,
                Val("gapWidth", 120), Val("overlap", 100), axes),
            Group.Bar => C(
                "barChart", Val("barDir", chart.Horizontal ? "bar" : "col"), Val("grouping", "clustered"), sameColours, series,
                Val("gapWidth", 50), axes),
            Group.Line => C("lineChart", Val("grouping", "standard"), sameColours, series, Val("marker", 1), axes),
            _ => C("scatterChart", Val("scatterStyle", "lineMarker"), sameColours, series, axes),
        };
    }

    private static XElement? Legend(List<NativeSeries> drawn, bool small) => drawn.Count < 2
        ? null
        : C(
            "legend",
            Val("legendPos", "b"),
            drawn.Index().Where(layer => !layer.Item.InLegend).Select(layer => C("legendEntry", Val("idx", layer.Index), Val("delete", 1))),
            Val("overlay", 0),
            TextStyle(small ? 8 : 9));

    /// <summary>The kinds of plot, in the order in which Excel paints them.</summary>
    private enum Group
    {
        Area,
        FloatingBar,
        Bar,
        Line,
        Scatter,
    }
}

/// <summary>Where a chart's <see cref="NativeChart.Data"/> stands: on a sheet, from column A, with its names in one row.</summary>
internal sealed record ChartCells(string Sheet, int HeaderRow);
