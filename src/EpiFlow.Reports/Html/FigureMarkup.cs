using System.Globalization;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Elements;
using EpiFlow.Reports.Svg;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Html;

/// <summary>
/// A chart on the page, with its numbers in a table folded away below it. That table serves screen readers and pages with scripts off,
/// and the script reads from it the values that it shows on hover and on focus.
/// </summary>
internal static class FigureMarkup
{
    public static Element? Of(Chart chart)
    {
        if (chart.IsEmpty)
        {
            return null;
        }

        var plot = new Plot(chart);
        var picture = new Element("svg", plot.Draw(new FluidFrame())).With("aria-hidden", "true");
        var area = new Element(chart.Horizontal ? "div.plot.across" : "div.plot", picture)
            .With("style", $"margin-left:{plot.LabelLength + 1}ch")
            .With("role", "img")
            .With("aria-label", $"Chart: {chart.Title}. Its numbers follow in a table.");
        var keys = Pens.Legend(chart).Select(entry => new Element(
            "li", new Element("svg", entry.Key).With("viewBox", "-11 -8 22 16").With("aria-hidden", "true"), entry.Name));
        var table = TableMarkup.Of(Numbers(chart), caption: null, (row, index) => row.With("data-at", plot.Along(index) * 100));
        return new Element(
            "figure",
            new Element("figcaption", chart.Title, " ", new Element("span", chart.ValueTitle)),
            area,
            new Element("ul.legend", keys),
            new Element("details.numbers", new Element("summary", "Show the numbers"), table));
    }

    /// <summary>A band is one column, and is blank where it has closed to a point. A level line is left to the legend.</summary>
    private static Table Numbers(Chart chart)
    {
        var layers = chart.Layers
            .Where(layer => layer.Mark != Mark.Line || chart.X.Values.Count < 3 || layer.Values.Values.Distinct().Count() > 1)
            .Select(layer => new Column(layer.Values.Name, layer.Values.Values, Format));
        var bands = chart.Bands.Reverse().Select(band => new Column(band.Name, [.. band.Lower.Values.Zip(band.Upper.Values, Range)]));
        return new([chart.X, .. layers, .. bands]);

        string Format(double value) => chart.ValueFormat ?? (double.IsInteger(value) ? "#,##0" : NumberFormats.Significant(value));

        string Text(double value) => value.ToString(Format(value), CultureInfo.InvariantCulture);

        object? Range(object? lower, object? upper) =>
            lower is double low && upper is double high && low < high ? $"{Text(low)} to {Text(high)}" : null;
    }
}
