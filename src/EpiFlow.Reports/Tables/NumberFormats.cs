namespace EpiFlow.Reports.Tables;

/// <summary>Picks the format code for a number. Each code means the same to Excel and to .NET, which measures the text.</summary>
internal delegate string NumberFormat(double value);

internal static class NumberFormats
{
    public static NumberFormat Whole { get; } = _ => "#,##0";

    /// <summary>People: whole, but for an expectation under ten, where rounding would hide too much.</summary>
    public static NumberFormat Count { get; } = value => Math.Abs(value) < 9.95 && value != Math.Round(value) ? "0.0" : "#,##0";

    public static NumberFormat TwoDecimals { get; } = _ => "#,##0.00";

    public static NumberFormat ThreeDecimals { get; } = _ => "0.000";

    public static NumberFormat Percent { get; } = _ => "0.0%";

    public static NumberFormat WholePercent { get; } = _ => "0%";

    /// <summary>A probability, never rounded to a certainty.</summary>
    public static NumberFormat Chance { get; } = value => value switch { < 0.01 => "\"<1%\"", > 0.99 => "\">99%\"", _ => "0%" };

    /// <summary>At least three significant figures, for a column whose rows have different units.</summary>
    public static NumberFormat Significant { get; } = value => Math.Abs(value) switch
    {
        0 => "0",
        >= 1e12 or < 1e-4 => "0.00E+00",
        >= 100 => "#,##0",
        var size => "0." + new string('0', 2 - (int)Math.Floor(Math.Log10(size))),
    };
}
