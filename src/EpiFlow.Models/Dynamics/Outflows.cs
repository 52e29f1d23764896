using System.Numerics.Tensors;

namespace EpiFlow.Models.Dynamics;

/// <summary>The total rate per day at which a person leaves each compartment, which sets the model's shortest time scale.</summary>
internal sealed unsafe class Outflows(Rates rates, Drift drift)
{
    private readonly int _length = rates.Model.StateLength;
    private readonly double* _totals = rates.Arena.Allocate<double>(rates.Model.StateLength);

    private readonly Product[] _products = [.. rates.Model.Flows.Where(flow => flow.From is not null).Select(flow => new Product(
        flow.From!.Value * rates.Model.Width, 1, rates[flow.Rate], flow.Force * rates.Model.Width, rates.Model.One * rates.Model.Width))];

    public double Fastest(int node, double* snapshot)
    {
        var totals = new Span<double>(_totals, _length);
        totals.Clear();
        drift.Accumulate(node, snapshot, _products, 1, _totals);
        return TensorPrimitives.Max<double>(totals);
    }
}
