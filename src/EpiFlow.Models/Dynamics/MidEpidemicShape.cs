using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;

namespace EpiFlow.Models.Dynamics;

/// <summary>
/// How infected people are shared among classes and cohorts in an epidemic that has long gone on at day 0's rates, whether it grows or
/// declines: a fixed number of steps of the power iteration <c>v ← v + h J v</c>, within the classes that the start fills.
/// </summary>
internal sealed unsafe class MidEpidemicShape(Rates rates, Drift drift, CountsStartPlan plan)
{
    // Eight weeks of the longest steps. A fixed number keeps the shape a smooth function of the parameters.
    private const int Iterations = 112;
    private const double MaxStep = 0.5;

    private readonly CompiledModel _model = rates.Model;
    private readonly Outflows _outflows = new(rates, drift);
    private readonly double* _shape = rates.Arena.Allocate<double>(rates.Model.SnapshotLength);
    private readonly double* _slope = rates.Arena.Allocate<double>(rates.Model.SnapshotLength);

    /// <summary>A state whose people sum to 1.</summary>
    public Span<double> Shares => new(_shape, _model.StateLength);

    /// <param name="snapshot">The state on day 0 without its infected people, with room to complete it.</param>
    public void Find(double* snapshot)
    {
        drift.Complete(0, snapshot);
        var step = Math.Min(MaxStep, 0.9 / _outflows.Fastest(0, snapshot));
        Shares.Clear();
        foreach (var index in plan.Classes)
        {
            for (var cohort = 0; cohort < _model.Cohorts && plan.Entered.AsSpan().Contains(index); cohort++)
            {
                Shares[(index * _model.Width) + cohort] = _model.Definition.Cohorts[cohort].Population;
            }
        }

        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            drift.Tangent(0, snapshot, _shape, _slope);
            foreach (var index in plan.Classes)
            {
                for (int at = index * _model.Width, end = at + _model.Cohorts; at < end; at++)
                {
                    _shape[at] = Math.Max(0, _shape[at] + (step * _slope[at]));
                }
            }
        }

        TensorPrimitives.Divide(Shares, TensorPrimitives.Sum<double>(Shares), Shares);
    }
}
