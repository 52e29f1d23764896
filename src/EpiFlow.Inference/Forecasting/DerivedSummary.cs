using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;

namespace EpiFlow.Inference.Forecasting;

/// <summary>Summarises derived quantities over the draws. One that is not a number in over one draw in a hundred is left out.</summary>
internal sealed class DerivedSummary
{
    public DerivedSummary(IEnumerable<(DerivedKey Key, double Value)> values)
    {
        foreach (var draws in values.GroupBy(each => each.Key, each => each.Value))
        {
            var key = draws.Key;
            double[] finite = [.. draws.Where(double.IsFinite)];
            if (draws.Count() - finite.Length <= draws.Count() / 100)
            {
                Estimates.Add(new DerivedEstimate(key.Name, key.Label, key.Cohort, key.Day, Estimate.Of(finite)));
            }
            else
            {
                Warnings.Add($"The derived quantity '{key.Name}' is left out where it is infinite or not a number.");
            }
        }
    }

    public List<DerivedEstimate> Estimates { get; } = [];

    public HashSet<string> Warnings { get; } = [];
}
