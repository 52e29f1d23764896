using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using static System.FormattableString;

namespace EpiFlow.Inference.Forecasting;

/// <summary>Summarises the reproduction number and the growth rate over the draws, and says where they need care.</summary>
internal sealed class GrowthSummary
{
    /// <summary>Each day has its reproduction number, its growth rate and its overall reproduction number, in that order.</summary>
    private const int NumbersPerDay = 3;

    /// <summary>The overall reproduction number is given where it is lower than the usual one by more than this factor.</summary>
    private const double NotableRatio = 1.15;

    /// <param name="draws">Each draw's numbers, by day.</param>
    public GrowthSummary(IReadOnlyList<double> days, IReadOnlyList<List<double>> draws)
    {
        Estimates = [.. days.Select((day, k) => Summarise(day, draws, k * NumbersPerDay)).OfType<GrowthEstimate>()];
        if (Estimates.Count < days.Count)
        {
            Warnings.Add(Invariant($"R and the growth rate are left out on {days.Count - Estimates.Count} of {days.Count} dates, ")
                + "where they do not exist: no infection leads to another, or people never leave a class that is named in 'by'.");
        }

        if (Estimates is [.., { Overall: { } overall } last])
        {
            Warnings.Add(Invariant($"R ({last.Reproduction.Median:0.00}) and the growth rate are those of the fastest cohorts or strain, ")
                + Invariant($"which so far have few of the infections. Over everyone now being infected, R is {overall.Median:0.00}."));
        }
    }

    public IReadOnlyList<GrowthEstimate> Estimates { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>Null where more than one draw in a hundred has no reproduction number.</summary>
    private static GrowthEstimate? Summarise(double day, IReadOnlyList<List<double>> draws, int first)
    {
        var reproductions = Finite(first);
        if (draws.Count - reproductions.Length > draws.Count / 100)
        {
            return null;
        }

        var reproduction = Estimate.Of(reproductions);
        var overall = Finite(first + 2) is { Length: > 0 } some ? Estimate.Of(some) : reproduction;
        return new GrowthEstimate(day, reproduction, Estimate.Of(Finite(first + 1)), reproductions.Average(r => r > 1 ? 1.0 : 0))
        {
            Overall = reproduction.Median > NotableRatio * overall.Median ? overall : null,
        };

        double[] Finite(int index) => [.. draws.Select(draw => draw[index]).Where(double.IsFinite)];
    }
}
