using EpiFlow.Reports.Elements;
using static System.FormattableString;

namespace EpiFlow.Reports.Svg;

/// <summary>The rectangle that a chart is drawn in. Places are fractions of it, from its top left corner.</summary>
internal abstract class Frame
{
    /// <summary>As the value of an attribute.</summary>
    public abstract string X(double fraction);

    public abstract string Y(double fraction);

    /// <summary>As a point of a path inside <see cref="Paths"/>.</summary>
    public abstract string Point(double x, double y);

    /// <summary>Holds paths made of <see cref="Point"/>s.</summary>
    /// <param name="clipped">Whether what lies outside the frame is hidden.</param>
    public abstract Element Paths(IEnumerable<Element> paths, bool clipped);

    /// <summary>Moves a shape that is drawn in pixels about the origin to a place.</summary>
    public abstract Element Place(Element shape, double x, double y);
}

/// <summary>
/// A frame that stretches with the page and needs no script. Paths stretch, while text and markers are placed by percentages and so keep
/// their size on a phone. The page's styles keep the paths' strokes from stretching.
/// </summary>
internal sealed class FluidFrame : Frame
{
    private const int Units = 1000;

    public override string X(double fraction) => Invariant($"{fraction * 100:0.#}%");

    public override string Y(double fraction) => X(fraction);

    public override string Point(double x, double y) => Invariant($"{x * Units:0} {y * Units:0}");

    public override Element Paths(IEnumerable<Element> paths, bool clipped) => new Element(clipped ? "svg.clipped" : "svg", paths)
        .With("viewBox", $"0 0 {Units} {Units}").With("preserveAspectRatio", "none");

    public override Element Place(Element shape, double x, double y) => new Element("svg", shape).With("x", X(x)).With("y", Y(y));
}

/// <summary>A frame in pixels, which uses only the plain SVG that slide programs can import.</summary>
internal sealed class FixedFrame(double left, double top, double width, double height) : Frame
{
    public override string X(double fraction) => Invariant($"{left + (fraction * width):0.#}");

    public override string Y(double fraction) => Invariant($"{top + (fraction * height):0.#}");

    public override string Point(double x, double y) => $"{X(x)} {Y(y)}";

    public override Element Paths(IEnumerable<Element> paths, bool clipped)
    {
        var area = new Element("rect").With("x", left).With("y", top).With("width", width).With("height", height);
        var clip = new Element("clipPath", area).With("id", "frame");
        return clipped ? new Element("g", clip, new Element("g", paths).With("clip-path", "url(#frame)")) : new Element("g", paths);
    }

    public override Element Place(Element shape, double x, double y) => shape.With("transform", $"translate({Point(x, y)})");
}
