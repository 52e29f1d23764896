using EpiFlow.Models.Compilation;

namespace EpiFlow.Models.Dynamics;

/// <summary>Moves a state by a Gaussian deviation without emptying any class.</summary>
internal static class Positivity
{
    /// <summary>
    /// A class x moved by u becomes <c>x + u</c> down to half its size, and <c>(x / 2) exp(1 + 2 u / x)</c> below that, which joins it
    /// smoothly and never reaches zero. Walks and counters move by u as it is.
    /// </summary>
    public static void Move(CompiledModel model, ReadOnlySpan<double> state, ReadOnlySpan<double> deviation, Span<double> moved)
    {
        var people = model.Classes * model.Width;
        for (var k = 0; k < moved.Length; k++)
        {
            var half = state[k] / 2;
            moved[k] = k >= people || deviation[k] >= -half ? state[k] + deviation[k]
                : half > 0 ? half * Math.Exp(1 + (deviation[k] / half))
                : 0;
        }
    }
}
