using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Charts;

/// <summary>Collects a chart's layers. A layer with no values is left out, so that no legend names what cannot be seen.</summary>
internal sealed class ChartBuilder<T>(IReadOnlyList<T> items, string axisTitle, Func<T, object> position)
{
    private readonly List<Layer> _layers = [];
    private readonly List<Band> _bands = [];
    private readonly List<Rule> _rules = [];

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

    public ChartBuilder<T> Band(string name, Func<T, Interval?> interval) =>
        Band(name, item => interval(item)?.Low, item => interval(item)?.High, Palette.OuterBand);

    /// <summary>The 90% interval with the 50% interval inside it.</summary>
    public ChartBuilder<T> Fan(Func<T, Estimate?> value) =>
        Band("90% interval", item => value(item)?.Q05, item => value(item)?.Q95, Palette.OuterBand)
            .Band("50% interval", item => value(item)?.Q25, item => value(item)?.Q75, Palette.InnerBand);

    /// <summary>An upright line at the first position that meets a condition, if any does.</summary>
    public ChartBuilder<T> Rule(string name, Func<T, bool> at)
    {
        _rules.AddRange(items.Index().Where(entry => at(entry.Item)).Take(1).Select(entry => new Rule(name, entry.Index)));
        return this;
    }

    public Chart Titled(string title, string valueTitle)
    {
        var positions = new Column(axisTitle, [.. items.Select(position)]);
        return new Chart(title, positions, valueTitle, _layers) { Bands = _bands, Rules = _rules };
    }

    private ChartBuilder<T> Band(string name, Func<T, double?> lower, Func<T, double?> upper, Style style)
    {
        var band = new Band(name, ColumnOf($"{name}, lower", lower), ColumnOf($"{name}, upper", upper), style);
        if (band.Upper.HasValues)
        {
            _bands.Add(band);
        }

        return this;
    }

    private ChartBuilder<T> Add(Mark mark, string name, Func<T, double?> value, Style style)
    {
        var values = ColumnOf(name, value);
        if (values.HasValues)
        {
            _layers.Add(new Layer(mark, values, style));
        }

        return this;
    }

    private Column ColumnOf(string name, Func<T, double?> value) => new(name, [.. items.Select(item => (object?)value(item))]);
}
