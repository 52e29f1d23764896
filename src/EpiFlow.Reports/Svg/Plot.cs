using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Elements;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Svg;

/// <summary>Draws a chart's grid, marks and tick labels. The labels lie outside the frame, to its left and below it.</summary>
/// <param name="values">The axis of values. By default it has round ends about them.</param>
internal sealed class Plot(Chart chart, Axis? values = null)
{
    /// <summary>The share of a position's room that its bars fill.</summary>
    private const double BarShare = 0.7;

    /// <summary>Where the labels below have more characters than this, every other one is hidden on a narrow page.</summary>
    private const int MaxNarrowCharacters = 36;

    private readonly Axis _positions = Axis.OfPositions(chart);
    private readonly Axis _values = values ?? Axis.OfValues(chart);

    /// <summary>The characters of the longest label on the left.</summary>
    public int LabelLength => (chart.Horizontal ? _positions : _values).Ticks.Select(tick => tick.Label.Length).DefaultIfEmpty().Max();

    private int Count => chart.X.Values.Count;

    /// <summary>Where an item lies along its axis, as a fraction.</summary>
    public double Along(int index) => _positions.Fraction(Axis.PositionOf(chart, index));

    public IEnumerable<Element> Draw(Frame frame) =>
    [
        Grid(frame),
        frame.Paths(Paths(frame), clipped: chart.ValueMax is not null),
        .. Layers(Mark.Points).Select(layer => Points(frame, layer)),
        .. Labels(frame),
    ];

    /// <summary>The bands, bars, rules and lines, from the bottom up.</summary>
    public IEnumerable<Element> Paths(Frame frame)
    {
        var bars = Layers(Mark.Bars).ToList();
        return
        [
            .. chart.Bands.Select(band => Pens.Path(Outline(frame, band)).Filled(band.Style)),
            .. bars.Select((layer, slot) => Pens.Path(Bars(frame, layer.Values, slot, bars.Count)).Filled(layer.Style)),
            .. chart.Rules.Select(rule => Pens.Path(Across(frame, Along(rule.Position))).Stroked(Palette.Reference)),
            .. Layers(Mark.Line).Select(layer => Pens.Path(Line(frame, layer.Values)).Stroked(layer.Style)),
        ];
    }

    /// <summary>The indices of each unbroken run of values.</summary>
    private static IEnumerable<List<int>> Runs(Column column) => column.Values.Index()
        .Where(entry => entry.Item is not null)
        .Select((entry, rank) => (entry.Index, Gaps: entry.Index - rank))
        .GroupBy(entry => entry.Gaps, (_, run) => run.Select(entry => entry.Index).ToList());

    private IEnumerable<Layer> Layers(Mark mark) => chart.Layers.Where(layer => layer.Mark == mark);

    private (double X, double Y) At(double along, double height) => chart.Horizontal ? (height, along) : (along, 1 - height);

    private string Point(Frame frame, double along, double height)
    {
        // Far beyond the frame, a clipped line is as good as upright.
        var (x, y) = At(along, Math.Min(height, 100));
        return frame.Point(x, y);
    }

    private double Height(Column column, int index) => _values.Fraction((double)column.Values[index]!);

    private string Across(Frame frame, double along) => $"M{Point(frame, along, 0)}L{Point(frame, along, 1)}";

    private string Line(Frame frame, Column column) => string.Concat(
        Runs(column).Select(run => "M" + string.Join('L', run.Select(index => Point(frame, Along(index), Height(column, index))))));

    private string Box(Frame frame, double from, double to, double low, double high) =>
        $"M{Point(frame, from, low)}L{Point(frame, to, low)}L{Point(frame, to, high)}L{Point(frame, from, high)}z";

    private string Bars(Frame frame, Column column, int slot, int slots)
    {
        var width = BarShare / Count / slots;
        return string.Concat(Runs(column).SelectMany(run => run).Select(index =>
        {
            var from = Along(index) + ((slot - (slots / 2.0)) * width);
            return Box(frame, from, from + width, _values.Fraction(0), Height(column, index));
        }));
    }

    /// <summary>Over categories, and where it has no neighbour to join, a band is a floating bar.</summary>
    private string Outline(Frame frame, Band band)
    {
        var isContinuous = chart.IsDated || chart.IsScatter;
        var runs = Runs(band.Upper).Select(run => run.FindAll(index => band.Lower.Values[index] is not null));
        var half = isContinuous ? 0.01 : BarShare / Count / 2;
        return string.Concat(runs.Select(run => isContinuous && run.Count > 1
            ? $"M{Edge(band.Upper, run)}L{Edge(band.Lower, Enumerable.Reverse(run))}z"
            : string.Concat(run.Select(k => Box(frame, Along(k) - half, Along(k) + half, Height(band.Lower, k), Height(band.Upper, k))))));

        string Edge(Column edge, IEnumerable<int> run) => string.Join('L', run.Select(k => Point(frame, Along(k), Height(edge, k))));
    }

    private Element Points(Frame frame, Layer layer)
    {
        var places = Runs(layer.Values).SelectMany(run => run)
            .Where(index => Height(layer.Values, index) <= 1 + 1e-9)
            .Select(index => At(Along(index), Height(layer.Values, index)));
        var marks = places.Select(place => layer.Style.Marker == Marker.Circle
            ? new Element("circle").With("cx", frame.X(place.X)).With("cy", frame.Y(place.Y)).With("r", Count > 60 ? 2 : 3.5)
            : frame.Place(Pens.Shape(layer.Style.Marker), place.X, place.Y));
        return new Element("g", marks).Filled(layer.Style);
    }

    private Element Grid(Frame frame)
    {
        var lines = _values.Ticks.Select(tick =>
        {
            var from = At(0, _values.Fraction(tick.Value));
            var to = At(1, _values.Fraction(tick.Value));
            return new Element("line").With("x1", frame.X(from.X)).With("y1", frame.Y(from.Y)).With("x2", frame.X(to.X))
                .With("y2", frame.Y(to.Y)).With("stroke", tick.Value == 0 ? "#8A8F98" : null);
        });
        return new Element("g", lines).With("stroke", "#E4E7EB");
    }

    private IEnumerable<Element> Labels(Frame frame)
    {
        var left = chart.Horizontal ? _positions : _values;
        var beside = left.Ticks.Select(tick => new Element("text", tick.Label)
            .With("x", frame.X(0)).With("y", frame.Y(chart.Horizontal ? left.Fraction(tick.Value) : 1 - left.Fraction(tick.Value)))
            .With("dx", "-8").With("dy", "4"));
        yield return new Element("g", beside).With("text-anchor", "end").With("fill", $"#{Palette.Grey}");

        var bottom = chart.Horizontal ? _values : _positions;
        var isCrowded = bottom.Ticks.Sum(tick => tick.Label.Length + 1) > MaxNarrowCharacters;
        var below = bottom.Ticks.Select((tick, index) => new Element(isCrowded && index % 2 == 1 ? "text.minor" : "text", tick.Label)
            .With("x", frame.X(bottom.Fraction(tick.Value))).With("y", frame.Y(1)).With("dy", "20"));
        yield return new Element("g", below).With("text-anchor", "middle").With("fill", $"#{Palette.Grey}");
    }
}
