using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Expressions;

namespace EpiFlow.Models.Dynamics;

/// <summary>
/// Adds to the vector kernel the two things that it leaves out: formulas that read the state, and the arrivals of people who change
/// cohort. A model with neither never pays for them. Its adjoint reaches the state only, and not the rates.
/// </summary>
internal sealed unsafe class CoupledDrift(Rates rates, Drift kernel) : Drift
{
    private readonly RateFeedback _feedback = new(rates);
    private readonly int _cohorts = rates.Model.Cohorts;
    private readonly int _width = rates.Model.Width;

    private readonly (Flow Flow, Operand Rate, int Into)[] _arrivals =
        [.. rates.Model.Flows.Where(flow => flow.Shift != 0).SelectMany(flow => flow.Into, (flow, into) => (flow, rates[flow.Rate], into))];

    public override void Complete(int node, double* state)
    {
        rates.StateTape.Evaluate(node, state);
        kernel.Complete(node, state);
    }

    public override void Slope(int node, double* state, double* slope)
    {
        rates.StateTape.Evaluate(node, state);
        kernel.Slope(node, state, slope);
        AddArrivals(node, state, slope);
    }

    public override void Tangent(int node, double* snapshot, double* deviation, double* slope)
    {
        kernel.Tangent(node, snapshot, deviation, slope);
        AddArrivals(node, deviation, slope);
        _feedback.AddProduct(node, snapshot, deviation, slope);
    }

    public override void Adjoint(int node, double* snapshot, double* weights, double* result, bool toRates)
    {
        if (toRates)
        {
            throw new NotSupportedException("These dynamics have no derivatives by their rates.");
        }

        kernel.Adjoint(node, snapshot, weights, result, toRates);
        foreach (var (flow, rate, into) in _arrivals)
        {
            for (var i = 0; i < _cohorts; i++)
            {
                result[(flow.Driver * _width) + i] += rate.At(node)[i] * weights[(into * _width) + flow.CohortChanged(i, 1, _cohorts)];
            }
        }

        var length = rates.Model.StateLength;
        foreach (var (slot, cohort) in _feedback.Cells)
        {
            var column = new ReadOnlySpan<double>(_feedback.Column(node, snapshot, slot, cohort), length);
            result[(slot * _width) + cohort] += TensorPrimitives.Dot(column, new ReadOnlySpan<double>(weights, length));
        }
    }

    public override void Mix(double* target, double a, double* x, double b, double* y) => kernel.Mix(target, a, x, b, y);

    public override void Advance(double* target, double* start, double length, double* slopes) =>
        kernel.Advance(target, start, length, slopes);

    public override void Accumulate(int node, double* snapshot, ReadOnlySpan<Product> products, double scale, double* target) =>
        kernel.Accumulate(node, snapshot, products, scale, target);

    public override void Contacts(int node, double* target) => kernel.Contacts(node, target);

    private void AddArrivals(int node, double* people, double* slope)
    {
        foreach (var (flow, rate, into) in _arrivals)
        {
            for (var i = 0; i < _cohorts; i++)
            {
                slope[(into * _width) + flow.CohortChanged(i, 1, _cohorts)] += rate.At(node)[i] * people[(flow.Driver * _width) + i];
            }
        }
    }
}
