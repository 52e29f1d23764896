using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Charts;

/// <summary>Collects a chart's layers. A layer with no values is left out, so that no legend names what cannot be seen.</summary>
internal sealed class ChartBuilder<T>(IReadOnlyList<T> items, string axisTitle, Func<T, object> position)
{
    private readonly List<Layer> _layers = [];
    private double _top;

    public ChartBuilder<T> Line(string name, Func<T, double?> value, Style style) => Add(Mark.Line, name, value, style);

    public ChartBuilder<T> Points(string name, Func<T, double?> value, Style style) => Add(Mark.Points, name, value, style);

    public ChartBuilder<T> Bars(string name, Func<T, double?> value, Style style) => Add(Mark.Bars, name, value, style);

    /// <summary>A line for each of some things, in the palette's order.</summary>
    public ChartBuilder<T> Lines<TLine>(IEnumerable<TLine> lines, Func<TLine, string> name, Func<TLine, T, double?> value)
    {
        foreach (var (index, line) in lines.Index())
        {
            Line(name(line), item => value(line, item), Palette.Category(index));
        }

        return this;
    }

    /// <summary>A mark at each end of a 90% interval.</summary>
    public ChartBuilder<T> Ends(Func<T, Interval> interval) =>
        Points("Upper 90%", item => interval(item).High, Palette.Main with { Marker = "dash" })
            .Points("Lower 90%", item => interval(item).Low, Palette.Main with { Marker = "dash" });

    /// <summary>A shaded band. Where it is missing it has no height.</summary>
    public ChartBuilder<T> Band(string name, Func<T, Interval?> interval) =>
        Stack([(name, Palette.OuterBand)], item => interval(item) is { } ends ? [ends.Low, ends.High] : null);

    /// <summary>The 90% interval with the 50% interval inside it.</summary>
    public ChartBuilder<T> Fan(Func<T, Estimate?> value) => Stack(
        [("90% interval", Palette.OuterBand), ("50% interval", Palette.InnerBand), ("90% interval, upper part", Palette.OuterBand)],
        item => value(item) is { } spread ? [spread.Q05, spread.Q25, spread.Q75, spread.Q95] : null);

    /// <summary>An upright line at one position, as tall as the layers added before it.</summary>
    public ChartBuilder<T> Rule(string name, Func<T, bool> at)
    {
        var top = _top;
        return Add(Mark.Rule, name, item => at(item) ? top : null, Palette.Reference);
    }

    public Chart Titled(string title, string valueTitle) =>
        new(title, new Column(axisTitle, [.. items.Select(position)]), valueTitle, _layers);

    // Excel has no band, so each is the difference between two edges, stacked on an unseen floor.
    private ChartBuilder<T> Stack((string Name, Style Style)[] bands, Func<T, double[]?> edges)
    {
        var byItem = items.Select(edges).ToList();
        if (byItem.TrueForAll(item => item is null))
        {
            return this;
        }

        _top = Math.Max(_top, byItem.Max(item => item?[^1] ?? 0));
        var floor = new Column("Lower edge of the shading", [.. byItem.Select(item => item?[0] ?? 0)]);
        _layers.Add(new(Mark.Floor, floor, bands[0].Style) { InLegend = false });
        foreach (var (k, (name, style)) in bands.Index())
        {
            var heights = new Column(name, [.. byItem.Select(item => item is null ? 0 : item[k + 1] - item[k])]);
            _layers.Add(new(Mark.Band, heights, style) { InLegend = bands.Take(k).All(earlier => earlier.Style != style) });
        }

        return this;
    }

    private ChartBuilder<T> Add(Mark mark, string name, Func<T, double?> value, Style style)
    {
        var layer = new Layer(mark, new Column(name, [.. items.Select(item => (object?)value(item))]), style);
        if (layer.HasValues)
        {
            _layers.Add(layer);
            _top = Math.Max(_top, layer.Values.Values.OfType<double>().Max());
        }

        return this;
    }
}
