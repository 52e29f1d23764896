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

    /// <summary>The cells that the chart is tied to: its positions, then each series.</summary>
    public Table Data => new([Chart.X, .. Series.Select(series => series.Values)]);

    private static SeriesKind KindOf(Mark mark) => mark switch
    {
        Mark.Bars => SeriesKind.Bars,
        Mark.Line => SeriesKind.Line,
        _ => SeriesKind.Points,
    };

    private static NativeSeries Upright(Chart chart, Rule rule)
    {
        var top = chart.ValueMax ?? chart.Values.Append(0).Max();
        var heights = chart.X.Values.Select((_, position) => position == rule.Position ? top : (object?)null);
        return new NativeSeries(SeriesKind.Rule, new Column(rule.Name, [.. heights]), Palette.Reference);
    }

    /// <summary>The edges run up the lower sides from the outermost band inwards, and then out along the upper sides.</summary>
    private static IEnumerable<NativeSeries> Strips(IReadOnlyList<Band> bands)
    {
        if (bands.Count == 0)
        {
            yield break;
        }

        List<double[]> edges = [.. bands.Select(band => Edge(band.Lower)), .. bands.Reverse().Select(band => Edge(band.Upper))];
        var floor = new Column("Lower edge of the shading", [.. edges[0]]);
        yield return new NativeSeries(SeriesKind.Floor, floor, bands[0].Style) { InLegend = false };
        for (var strip = 0; strip < edges.Count - 1; strip++)
        {
            var isUpperPart = strip >= bands.Count;
            var band = bands[isUpperPart ? edges.Count - 2 - strip : strip];
            var heights = edges[strip + 1].Zip(edges[strip], (upper, lower) => upper - lower);
            var column = new Column(isUpperPart ? $"{band.Name}, upper part" : band.Name, [.. heights]);
            yield return new NativeSeries(SeriesKind.Strip, column, band.Style) { InLegend = !isUpperPart };
        }
    }

    /// <summary>A stack cannot have a gap, so a missing band has no height.</summary>
    private static double[] Edge(Column column) => [.. column.Values.Select(value => value as double? ?? 0)];
}

internal sealed record NativeSeries(SeriesKind Kind, Column Values, Style Style)
{
    public bool InLegend { get; init; } = true;
}

internal enum SeriesKind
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
