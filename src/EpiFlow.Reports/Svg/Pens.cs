using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Elements;

namespace EpiFlow.Reports.Svg;

/// <summary>A <see cref="Style"/> as SVG, for a plot and for its legend alike.</summary>
internal static class Pens
{
    /// <summary>A key is drawn about the origin, this many pixels to either side.</summary>
    public const int KeyHalfWidth = 11;

    public static Element Filled(this Element shape, Style style) => shape.With("fill", $"#{style.Colour}");

    public static Element Stroked(this Element shape, Style style) => shape
        .With("fill", "none")
        .With("stroke", $"#{style.Colour}")
        .With("stroke-width", style.Width * 1.2)
        .With("stroke-linejoin", "round")
        .With("stroke-dasharray", style.Dash switch
        {
            Dash.Dashed => "8 5",
            Dash.Dotted => "2 3",
            Dash.DashDot => "8 3 2 3",
            Dash.LongDash => "14 5",
            Dash.ShortDash => "4 3",
            _ => null,
        });

    public static Element Path(string data) => new Element("path").With("d", data);

    /// <summary>About the origin, and without its colour.</summary>
    public static Element Shape(Marker marker) => Path(marker switch
    {
        Marker.Square => "M-3.5-3.5h7v7h-7z",
        Marker.Triangle => "M0-5l5 9h-10z",
        Marker.Diamond => "M0-5.5l5 5.5l-5 5.5l-5-5.5z",
        Marker.Cross => "M-3-5l8 8l-2 2l-8-8zM3-5l2 2l-8 8l-2-2z",
        Marker.Plus => "M-1-5h2v10h-2zM-5-1h10v2h-10z",
        Marker.Tick => "M-6-1h12v2h-12z",
        _ => "M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
    });

    /// <summary>The entries of a chart's legend, each with its key. A lone layer needs none, since the title names it.</summary>
    public static IReadOnlyList<(string Name, Element Key)> Legend(Chart chart)
    {
        List<(string Name, Element Key)> entries =
        [
            .. chart.Layers.Select(layer => (layer.Values.Name, KeyOf(layer))),
            .. chart.Bands.Reverse().Select(band => (band.Name, Swatch(band.Style))),
            .. chart.Rules.Select(rule => (rule.Name, Path("M0-7v14").Stroked(Palette.Reference))),
        ];
        return entries.Count > 1 ? entries : [];
    }

    private static Element KeyOf(Layer layer) => layer.Mark switch
    {
        Mark.Line => Path($"M-{KeyHalfWidth} 0h{2 * KeyHalfWidth}").Stroked(layer.Style),
        Mark.Points => Shape(layer.Style.Marker).Filled(layer.Style),
        _ => Swatch(layer.Style),
    };

    private static Element Swatch(Style style) => Path("M-9-6h18v12h-18z").Filled(style);
}
