using System.Numerics.Tensors;

namespace EpiFlow.Models.Dynamics;

/// <summary>The total rate per day at which a person leaves each compartment, which sets the model's shortest time scale.</summary>
internal sealed unsafe class Outflows(Rates rates, Drift drift)
{
    private readonly int _length = rates.Model.StateLength;
    private readonly double* _totals = rates.Arena.Allocate<double>(rates.Model.StateLength);

    private readonly Product[] _products =
    [
        .. from flow in rates.Model.Flows
           where flow.From is not null
           let width = rates.Model.Width
           select new Product(flow.From!.Value * width, sign: 1, rates[flow.Rate], flow.Force * width, rates.Model.One * width),
    ];

    public double Fastest(int node, double* snapshot)
    {
        var totals = new Span<double>(_totals, _length);
        totals.Clear();
        drift.Accumulate(node, snapshot, _products, 1, _totals);
        return TensorPrimitives.Max<double>(totals);
    }
}
