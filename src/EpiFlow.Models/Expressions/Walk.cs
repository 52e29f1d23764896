namespace EpiFlow.Models.Expressions;

/// <summary>
/// A curve of straight pieces that is 0 at its first knot and level beyond its last. Over piece k it changes by a parameter times the
/// square root of the piece's length in weeks, so that standard normal parameters make it a random walk with unit variance a week.
/// </summary>
/// <param name="Parameters">The place of each piece's parameter among the parameter values.</param>
internal sealed record Walk(double[] Knots, int[] Parameters)
{
    /// <param name="times">In increasing order.</param>
    public void Evaluate(ReadOnlySpan<double> parameters, ReadOnlySpan<double> times, Span<double> values)
    {
        var level = 0.0;
        var node = 0;
        for (var piece = 0; piece < Parameters.Length; piece++)
        {
            var start = Knots[piece];
            var end = Knots[piece + 1];
            var slope = parameters[Parameters[piece]] * UnitSlope(piece);
            for (; node < times.Length && times[node] < end; node++)
            {
                values[node] = level + (slope * Math.Max(0, times[node] - start));
            }

            level += slope * (end - start);
        }

        values[node..].Fill(level);
    }

    /// <summary>Sets the gradient for each of its parameters from the adjoints of its values.</summary>
    public void Reverse(ReadOnlySpan<double> times, ReadOnlySpan<double> adjoints, Span<double> gradient)
    {
        var later = 0.0;
        var node = times.Length - 1;
        for (var piece = Parameters.Length - 1; piece >= 0; piece--)
        {
            var start = Knots[piece];
            var end = Knots[piece + 1];
            var sum = later * (end - start);
            for (; node >= 0 && times[node] > start; node--)
            {
                sum += adjoints[node] * (Math.Min(times[node], end) - start);
                later += adjoints[node];
            }

            gradient[Parameters[piece]] = sum * UnitSlope(piece);
        }
    }

    /// <summary>
    /// Knots from a day to at least another, one of them on the window's end. The first piece is at least half a gap long.
    /// </summary>
    public static double[] LayKnots(double from, double every, double windowEnd, double lastDay)
    {
        var anchor = Math.Max(from, windowEnd);
        var earlier = Enumerable.Range(1, int.MaxValue - 1).Select(k => anchor - (k * every)).TakeWhile(day => day >= from + (every / 2));
        var later = Enumerable.Range(1, (int)Math.Max(0, Math.Ceiling((lastDay - anchor) / every))).Select(k => anchor + (k * every));
        return [.. new[] { from, anchor }.Concat(earlier).Concat(later).Distinct().Order()];
    }

    private double UnitSlope(int piece) => 1 / Math.Sqrt(7 * (Knots[piece + 1] - Knots[piece]));
}
