using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Models.Dynamics;

/// <summary>
/// The covariance of the state on day 0, as a sum of outer products <c>Σ u uᵀ</c>. A start from the counts has one factor u for all
/// infected people together, one for each class and one for each cohort; each takes its people from the class that holds the rest.
/// A walk with an uncertain start has one too.
/// </summary>
internal sealed unsafe class StartUncertainty
{
    private readonly Rates _rates;
    private readonly CompiledModel _model;
    private readonly (int[] Classes, int[] Cohorts)[] _groups = [];
    private readonly double[] _factor;

    public StartUncertainty(Rates rates)
    {
        _rates = rates;
        _model = rates.Model;
        _factor = new double[_model.StateLength];
        if (_model.Initial.FromCounts is { Classes: var classes })
        {
            int[] cohorts = [.. Enumerable.Range(0, _model.Cohorts)];
            _groups =
            [
                (classes, cohorts),
                .. classes.Where(_ => classes.Length > 1).Select(index => (new[] { index }, cohorts)),
                .. cohorts.Where(_ => cohorts.Length > 1).Select(cohort => (classes, new[] { cohort })),
            ];
        }
    }

    /// <summary>How many factors there are: none where the start is known.</summary>
    public int Count => _groups.Length + _model.Initial.WalkSds.Length;

    /// <summary>Draws a deviation from the mean state on day 0.</summary>
    public void Draw(ReadOnlySpan<double> start, RandomStream random, Span<double> deviation)
    {
        deviation.Clear();
        for (var k = 0; k < Count; k++)
        {
            TensorPrimitives.MultiplyAdd(Factor(k, start), random.Normal(), deviation, deviation);
        }
    }

    /// <summary>A factor about the mean state on day 0. It lasts until the next call.</summary>
    public ReadOnlySpan<double> Factor(int index, ReadOnlySpan<double> start)
    {
        Array.Clear(_factor);
        if (index >= _groups.Length)
        {
            var (slot, cohort, sd) = _model.Initial.WalkSds[index - _groups.Length];
            _factor[(slot * _model.Width) + cohort] = _rates[sd].Values[cohort];
            return _factor;
        }

        var uncertainty = _rates[_model.Initial.FromCounts!.Uncertainty].Values;
        foreach (var slot in _groups[index].Classes)
        {
            foreach (var cohort in _groups[index].Cohorts)
            {
                var people = uncertainty[cohort] * start[(slot * _model.Width) + cohort];
                _factor[(slot * _model.Width) + cohort] = people;
                _factor[(_model.Initial.Rest * _model.Width) + cohort] -= people;
            }
        }

        return _factor;
    }
}
