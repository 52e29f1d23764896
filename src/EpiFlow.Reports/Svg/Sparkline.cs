using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Elements;

namespace EpiFlow.Reports.Svg;

/// <summary>A chart the size of a word: its data as a line, its first line, and its inner band. The outer would flatten them.</summary>
internal static class Sparkline
{
    private const int Width = 120;
    private const int Height = 32;
    private const int Margin = 2;

    public static Element Of(Chart chart)
    {
        var data = chart.Layers.Where(layer => layer.Mark == Mark.Points).Take(1)
            .Select(layer => new Layer(Mark.Line, layer.Values, new Style(Palette.Grey, Width: 1.1)));
        var lines = chart.Layers.Where(layer => layer.Mark == Mark.Line).Take(1);
        var bare = chart with { Layers = [.. data, .. lines], Bands = [.. chart.Bands.TakeLast(1)], Rules = [], ValueMax = null };
        var top = bare.Values.DefaultIfEmpty().Max();
        var plot = new Plot(bare, new Axis(0, top > 0 ? top : 1, []));
        return new Element("svg.spark", plot.Paths(new FixedFrame(0, Margin, Width, Height - (2 * Margin))))
            .With("viewBox", $"0 0 {Width} {Height}").With("aria-hidden", "true");
    }
}
