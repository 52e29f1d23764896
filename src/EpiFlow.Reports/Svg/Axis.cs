using System.Globalization;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Names;

namespace EpiFlow.Reports.Svg;

/// <summary>A linear scale with round ticks. Places along it are fractions, from 0 to 1.</summary>
internal sealed record Axis(double Low, double High, IReadOnlyList<Tick> Ticks)
{
    private const int MaxDateTicks = 7;
    private const int MaxLabelLength = 24;

    /// <summary>The characters of labels that fit side by side on a wide chart.</summary>
    private const int MaxCharacters = 80;

    private static readonly int[] MonthSteps = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600];

    public double Fraction(double value) => (value - Low) / (High - Low);

    /// <summary>Where an item lies on the axis of positions: a date by its day number, and a category by its index.</summary>
    public static double PositionOf(Chart chart, int index) => chart.X.Values[index] switch
    {
        DateOnly date => date.DayNumber,
        double number => number,
        _ => index,
    };

    /// <summary>It includes zero, so that heights can be compared, but for a cloud of points.</summary>
    public static Axis OfValues(Chart chart)
    {
        var values = chart.Values.Concat(chart.IsScatter ? [] : [0]).DefaultIfEmpty().ToList();
        var high = chart.ValueMax ?? values.Max();
        return Round(Math.Min(values.Min(), high), high, chart.ValueFormat);
    }

    public static Axis OfPositions(Chart chart)
    {
        var positions = Enumerable.Range(0, chart.X.Values.Count).Select(index => PositionOf(chart, index)).DefaultIfEmpty().ToList();
        if (chart.IsScatter)
        {
            return Round(positions.Min(), positions.Max(), null);
        }

        if (!chart.IsDated)
        {
            return new(-0.5, positions.Count - 0.5, [.. Categories(chart)]);
        }

        var first = (int)positions.Min();
        var last = (int)positions.Max();
        var hasBars = chart.Layers.Any(layer => layer.Mark == Mark.Bars);
        var margin = Math.Max(0.5, (last - first) * (hasBars ? 0.5 / Math.Max(1, positions.Count - 1) : 0.015));
        var anchor = chart.Rules is [var rule, ..] ? (int)positions[rule.Position] : last;
        return new(first - margin, last + margin, [.. last - first > 200 ? Months(first, last) : Days(first, last, anchor)]);
    }

    private static Axis Round(double low, double high, string? format)
    {
        var rough = high > low ? (high - low) / 5 : Math.Max(1, Math.Abs(high));
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = power * (rough / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        var first = Math.Floor((low / step) + 1e-9);
        var steps = (int)Math.Max(1, Math.Ceiling((high / step) - 1e-9) - first);
        format ??= step is >= 1e-6 and < 1e12 ? "#,##0.######" : "0.#E+0";
        var values = Enumerable.Range(0, steps + 1).Select(index => (first + index) * step);
        var ticks = values.Select(value => new Tick(value, value.ToString(format, CultureInfo.InvariantCulture)));
        return new(first * step, (first + steps) * step, [.. ticks]);
    }

    private static IEnumerable<Tick> Categories(Chart chart)
    {
        var labels = chart.X.Values.Select(chart.X.Shown)
            .Select(label => label.Length > MaxLabelLength ? SafeNames.Cut(label, MaxLabelLength - 1) + "…" : label)
            .ToList();
        var widest = labels.Select(label => label.Length + 1).DefaultIfEmpty().Max();
        var every = chart.Horizontal ? 1 : Math.Max(1, (int)Math.Ceiling(widest * labels.Count / (double)MaxCharacters));
        return labels.Select((label, index) => new Tick(index, label)).Where((_, index) => index % every == 0);
    }

    /// <summary>Whole weeks apart once there are more days than ticks, so that they fall on the ends of weekly periods.</summary>
    private static IEnumerable<Tick> Days(int first, int last, int anchor)
    {
        var step = last - first < MaxDateTicks ? 1 : 7 * (int)Math.Ceiling((last - first + 1) / (7.0 * MaxDateTicks));
        return Enumerable.Range(first, last - first + 1).Where(day => (day - anchor) % step == 0).Select(day => Dated(day, "d MMM"));
    }

    private static IEnumerable<Tick> Months(int first, int last)
    {
        var step = MonthSteps.FirstOrDefault(months => (last - first) / (30.0 * months) < MaxDateTicks, MonthSteps[^1]);
        return Enumerable.Range(first, last - first + 1)
            .Where(day => DateOnly.FromDayNumber(day) is { Day: 1 } date && ((date.Year * 12) + date.Month - 1) % step == 0)
            .Select(day => Dated(day, step < 12 ? "MMM yyyy" : "yyyy"));
    }

    private static Tick Dated(int day, string format) =>
        new(day, DateOnly.FromDayNumber(day).ToString(format, CultureInfo.InvariantCulture));
}

internal sealed record Tick(double Value, string Label);
