using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Charts;

/// <summary>
/// A native chart and the numbers behind it. The values of <paramref name="X"/> choose the axis: dates give a time axis, text
/// gives categories and numbers give a scatter chart. Later layers are drawn over earlier ones.
/// </summary>
internal sealed record Chart(string Title, Column X, string ValueTitle, IReadOnlyList<Layer> Layers)
{
    /// <summary>The format code of the value axis; by default it follows the size of the values.</summary>
    public string? ValueFormat { get; init; }

    /// <summary>Bars run across, with their values at their ends, which suits long names.</summary>
    public bool Horizontal { get; init; }

    /// <summary>The cells that the chart is tied to: <see cref="X"/>, then each layer.</summary>
    public Table Data => new([X, .. Layers.Select(layer => layer.Values)]);

    public bool IsEmpty => !Layers.Any(layer => layer.HasValues);

    public bool IsScatter => X.Values is [double, ..];

    public bool IsDated => X.Values is [DateOnly, ..];

    /// <summary>Starts a chart with a position on the axis for each item, and no layers.</summary>
    public static ChartBuilder<T> Over<T>(IEnumerable<T> items, string axisTitle, Func<T, object> position) =>
        new([.. items], axisTitle, position);
}

internal enum Mark
{
    /// <summary>An unfilled area that lifts the bands above it.</summary>
    Floor,

    /// <summary>An area stacked on the one before it.</summary>
    Band,

    Bars,
    Line,
    Points,

    /// <summary>An upright line from the axis to its one value.</summary>
    Rule,
}

/// <param name="Style">Its place in the <see cref="Palette"/>, which sets a colour with a dash and a marker to match.</param>
internal sealed record Layer(Mark Mark, Column Values, Style Style)
{
    public bool InLegend { get; init; } = true;

    public bool HasValues => Values.Values.Any(value => value is not null);
}
