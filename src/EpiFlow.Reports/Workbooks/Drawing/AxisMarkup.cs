using System.Xml.Linq;
using EpiFlow.Reports.Charts;
using static EpiFlow.Reports.Workbooks.Drawing.Markup;

namespace EpiFlow.Reports.Workbooks.Drawing;

/// <summary>A chart's two axes. Value axes scale themselves, so that a chart still works after its cells are edited.</summary>
internal static class AxisMarkup
{
    public const int PositionId = 1;
    public const int ValueId = 2;

    public static XElement Position(Chart chart, bool small)
    {
        object?[] Common(string format, params XElement[] limits) =>
        [
            Val("axId", PositionId),
            C("scaling", Val("orientation", chart.Horizontal ? "maxMin" : "minMax"), limits),
            Val("delete", 0),
            Val("axPos", chart.Horizontal ? "l" : "b"),
            Title(chart.X.Name, small ? 8 : 9, bold: false, upright: chart.Horizontal),
            Labels(format, new(Palette.Grey, Width: 0.75), "low"),
            TextStyle(small ? 8 : 9, slanted: !chart.Horizontal && chart.X.Values.OfType<string>().Sum(name => name.Length + 2) > 70),
            Val("crossAx", ValueId),
            Val("crosses", chart.IsScatter ? "min" : "autoZero"),
        ];

        if (chart.IsScatter)
        {
            var (low, high, step) = RoundRange([.. chart.X.Values.OfType<double>()]);
            var format = high >= 1000 && step >= 1 ? "#,##0" : "General";
            return C("valAx", Common(format, Val("max", high), Val("min", low)), Val("crossBetween", "midCat"), Val("majorUnit", step));
        }

        if (!chart.IsDated)
        {
            return C("catAx", Common("General"), Val("auto", 0), chart.Horizontal ? Val("tickLblSkip", 1) : null, Val("noMultiLvlLbl", 1));
        }

        if (!ExcelDates.CanHold(chart.X))
        {
            var skip = Math.Max(1, chart.X.Values.Count / (small ? 3 : 6));
            return C(
                "catAx", Common("General"), Val("auto", 0), Val("tickLblSkip", skip), Val("tickMarkSkip", skip), Val("noMultiLvlLbl", 1));
        }

        var days = chart.X.Values.OfType<DateOnly>().Select(date => date.DayNumber).ToList();
        var span = days.Max() - days.Min();
        return C(
            "dateAx",
            Common(span > 300 ? "d mmm yy" : "d mmm"),
            Val("auto", 0),
            Val("baseTimeUnit", "days"),
            Val("majorUnit", TickDays(span, small ? 4 : span > 300 ? 6 : span > 70 ? 8 : 10)),
            Val("majorTimeUnit", "days"));
    }

    public static XElement Value(Chart chart, bool small) => C(
        "valAx",
        Val("axId", ValueId),
        C(
            "scaling",
            Val("orientation", "minMax"),
            chart.ValueMax is { } ceiling ? Val("max", ceiling) : null,
            Floor(chart) is { } floor ? Val("min", floor) : null),
        Val("delete", 0),
        Val("axPos", chart.Horizontal ? "b" : "l"),
        C("majorGridlines", C("spPr", Stroke(new(Palette.Rule, Width: 0.5)))),
        Title(chart.ValueTitle, small ? 8 : 9, bold: false, upright: !chart.Horizontal),
        Labels(ValueFormat(chart), null, "nextTo"),
        TextStyle(small ? 8 : 9),
        Val("crossAx", PositionId),
        Val("crosses", chart.Horizontal ? "max" : chart.IsScatter ? "min" : "autoZero"),
        Val("crossBetween", chart.IsDated || chart.IsScatter ? "midCat" : "between"));

    public static string ValueFormat(Chart chart) => chart.ValueFormat ?? (chart.Values.Max(Math.Abs) >= 100 ? "#,##0" : "General");

    // A bar's length is its value only if the axis starts at zero, which Excel does not promise. A cloud of points needs no zero.
    private static double? Floor(Chart chart) => chart switch
    {
        { IsScatter: true, Layers: [{ Mark: Mark.Points }] } => RoundRange([.. chart.Values]).Low,
        _ when chart.Values.Any(value => value < 0) => null,
        { Rules.Count: > 0 } or { ValueMax: not null } or { IsDated: true, Bands.Count: > 1 } => 0,
        _ when chart.Layers.Any(layer => layer.Mark == Mark.Bars) => 0,
        _ => null,
    };

    private static XElement[] Labels(string format, Style? line, string place) =>
    [
        NumberFormat(format),
        Val("majorTickMark", "out"),
        Val("minorTickMark", "none"),
        Val("tickLblPos", place),
        C("spPr", Stroke(line)),
    ];

    /// <summary>Whole weeks once there are more days than ticks, so that ticks fall on the ends of weekly periods.</summary>
    private static int TickDays(int span, int ticks) => span <= ticks ? 1 : 7 * (int)Math.Ceiling(span / (7.0 * ticks));

    /// <summary>Round ends about the values, since Excel would start a scatter chart at zero and squeeze a narrow curve.</summary>
    private static (double Low, double High, double Step) RoundRange(double[] values)
    {
        var low = values.Min();
        var high = values.Max();
        var rough = high > low ? (high - low) / 4 : Math.Max(1, Math.Abs(high));
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = power * (rough / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        var first = Math.Floor(low / step);
        return (first * step, Math.Max(first + 1, Math.Ceiling(high / step)) * step, step);
    }
}
