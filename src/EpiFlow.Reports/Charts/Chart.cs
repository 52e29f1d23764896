using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Charts;

/// <summary>
/// A chart, as the numbers behind it. The values of <paramref name="X"/> choose the axis: dates give a time axis, text gives categories
/// and numbers give a scatter chart. Bands lie under the layers, and later layers are drawn over earlier ones.
/// </summary>
internal sealed record Chart(string Title, Column X, string ValueTitle, IReadOnlyList<Layer> Layers)
{
    /// <summary>Outermost first: each lies inside the one before it.</summary>
    public IReadOnlyList<Band> Bands { get; init; } = [];

    public IReadOnlyList<Rule> Rules { get; init; } = [];

    /// <summary>The .NET format code of the value axis; by default it follows the size of the values.</summary>
    public string? ValueFormat { get; init; }

    /// <summary>Where the value axis stops, cutting off any larger values. By default it holds them all.</summary>
    public double? ValueMax { get; init; }

    /// <summary>Bars run across, with their values at their ends, which suits long names.</summary>
    public bool Horizontal { get; init; }

    /// <summary>False for one of many alike, whose page explains them once.</summary>
    public bool Legend { get; init; } = true;

    /// <summary><see cref="X"/>, then the edges of each band, then each layer.</summary>
    public Table Data => new([X, .. Bands.SelectMany(band => new[] { band.Lower, band.Upper }), .. Layers.Select(layer => layer.Values)]);

    /// <summary>Every number that is drawn against the value axis.</summary>
    public IEnumerable<double> Values => Data.Columns.Skip(1).SelectMany(column => column.Values.OfType<double>());

    public bool IsEmpty => !Values.Any();

    public bool IsScatter => X.Values is [double, ..];

    public bool IsDated => X.Values is [DateOnly, ..];

    /// <summary>Starts a chart with a position on the axis for each item, and no layers.</summary>
    public static ChartBuilder<T> Over<T>(IEnumerable<T> items, string axisTitle, Func<T, object> position) =>
        new([.. items], axisTitle, position);
}

internal enum Mark
{
    Bars,
    Line,
    Points,
}

/// <param name="Style">Its place in the <see cref="Palette"/>, which sets a colour with a dash and a marker to match.</param>
internal sealed record Layer(Mark Mark, Column Values, Style Style);

/// <summary>The shading between a lower and an upper line. Where it is missing, both are.</summary>
internal sealed record Band(string Name, Column Lower, Column Upper, Style Style);

/// <summary>An upright line in the style of <see cref="Palette.Reference"/>.</summary>
/// <param name="Position">An index into the chart's positions.</param>
internal sealed record Rule(string Name, int Position);
