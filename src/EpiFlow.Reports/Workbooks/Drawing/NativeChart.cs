using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Workbooks.Drawing;

/// <summary>
/// A chart as Excel can draw it. Excel has no band, so the bands become strips stacked on an unseen floor, and no upright line, so a
/// rule becomes a single point with an error bar.
/// </summary>
internal sealed class NativeChart(Chart chart)
{
    public Chart Chart { get; } = chart;

    public IReadOnlyList<NativeSeries> Series { get; } =
    [
        .. Strips(chart.Bands),
        .. chart.Layers.Select(layer => new NativeSeries(KindOf(layer.Mark), layer.Values, layer.Style)),
        .. chart.Rules.Select(rule => Upright(chart, rule)),
    ];

    /// <summary>
    /// Whether the bands are drawn as a bar for each category. Stacked bars cannot start below zero or stand beside plain ones, so
    /// such bands stay areas.
    /// </summary>
    public bool HasFloatingBars => Chart is { IsDated: false, IsScatter: false, Bands: [var outer, ..] }
        && outer.Lower.Values.OfType<double>().All(value => value >= 0)
        && Chart.Layers.All(layer => layer.Mark != Mark.Bars);

    /// <summary>The cells that the chart is tied to: its positions, then each series.</summary>
    public Table Data => new([ExcelDates.Positions(Chart.X), .. Series.Select(series => series.Values)]);

    private static NativeSeriesKind KindOf(Mark mark) => mark switch
    {
        Mark.Bars => NativeSeriesKind.Bars,
        Mark.Line => NativeSeriesKind.Line,
        _ => NativeSeriesKind.Points,
    };

    private static NativeSeries Upright(Chart chart, Rule rule)
    {
        var top = chart.ValueMax ?? chart.Values.Append(0).Max();
        var heights = chart.X.Values.Select((_, position) => position == rule.Position ? top : (object?)null);
        return new NativeSeries(NativeSeriesKind.Rule, new Column(rule.Name, [.. heights]), Palette.Reference);
    }

    /// <summary>The edges run up the lower sides from the outermost band inwards, and then out along the upper sides.</summary>
    private static IEnumerable<NativeSeries> Strips(IReadOnlyList<Band> bands)
    {
        if (bands.Count == 0)
        {
            yield break;
        }

        var sides = bands.Select(band => band.Lower).Concat(bands.Reverse().Select(band => band.Upper));
        var edges = sides.Select(side => Edge(side, bands[0])).ToList();
        var floor = new Column("Lower edge of the shading", [.. edges[0]]);
        yield return new NativeSeries(NativeSeriesKind.Floor, floor, bands[0].Style) { InLegend = false };
        for (var strip = 0; strip < edges.Count - 1; strip++)
        {
            var isUpperPart = strip >= bands.Count;
            var band = bands[isUpperPart ? edges.Count - 2 - strip : strip];
            var heights = edges[strip + 1].Zip(edges[strip], (upper, lower) => upper - lower);
            var column = new Column(isUpperPart ? $"{band.Name}, upper part" : band.Name, [.. heights]);
            yield return new NativeSeries(NativeSeriesKind.Strip, column, band.Style) { InLegend = !isUpperPart };
        }
    }

    /// <summary>
    /// A stack cannot have a gap, so where a band is missing it has no height. It lies level with the middle of the nearest band before
    /// it, or else the first, so that no wedge reaches up from the axis.
    /// </summary>
    private static double[] Edge(Column column, Band outer)
    {
        var middles = outer.Lower.Values.Zip(outer.Upper.Values, (lower, upper) => ((lower as double?) + (upper as double?)) / 2).ToList();
        var level = middles.Find(middle => middle is not null) ?? 0;
        var edge = new double[middles.Count];
        for (var position = 0; position < edge.Length; position++)
        {
            level = middles[position] ?? level;
            edge[position] = column.Values[position] as double? ?? level;
        }

        return edge;
    }
}

internal sealed record NativeSeries(NativeSeriesKind Kind, Column Values, Style Style)
{
    public bool InLegend { get; init; } = true;
}

internal enum NativeSeriesKind
{
    /// <summary>An unfilled area that lifts the strips above it.</summary>
    Floor,

    /// <summary>An area stacked on the one before it.</summary>
    Strip,

    Bars,
    Line,
    Points,

    /// <summary>An upright line from the axis to its one value.</summary>
    Rule,
}
