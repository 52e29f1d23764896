using System.Numerics.Tensors;

namespace EpiFlow.Models.Dynamics;

/// <summary>
/// The fastest-growing mode of an outbreak among the susceptible people of some snapshot, by power iteration on J + sI.
/// With the shift s at the fastest rate of leaving a class, the fastest-growing mode is the largest too; but where stages are equally
/// long, others tie with it. So s is raised by a share of that rate and of the growth rate.
/// </summary>
internal sealed unsafe class GrowingMode
{
    private const int MaxIterations = 20_000;
    private const int IterationsPerCheck = 6;
    private const double Margin = 0.2;

    private readonly Drift _drift;
    private readonly Outflows _outflows;
    private readonly int _length;
    private readonly double[] _newlyInfected;
    private readonly double[] _start;
    private readonly double* _slope;
    private readonly double* _weights;
    private readonly double* _shifted;
    private double _shift;

    public GrowingMode(Rates rates, Drift drift)
    {
        var model = rates.Model;
        _drift = drift;
        _outflows = new(rates, drift);
        _length = model.StateLength;
        _newlyInfected = new double[_length];
        foreach (var flow in model.Flows.Where(flow => flow.Force != model.One))
        {
            _newlyInfected.AsSpan(flow.To!.Value * model.Width, model.Cohorts).Fill(1);
        }

        _start = [.. _newlyInfected];
        Vector = rates.Arena.Allocate<double>(model.SnapshotLength);
        _slope = rates.Arena.Allocate<double>(model.SnapshotLength);
        _weights = rates.Arena.Allocate<double>(model.SnapshotLength);
        _shifted = rates.Arena.Allocate<double>(model.SnapshotLength);
    }

    /// <summary>The mode, scaled so that the classes which infections enter sum to 1.</summary>
    public double* Vector { get; }

    /// <summary>Its growth rate per day.</summary>
    public double Rate { get; private set; }

    /// <summary>Finds the mode about a snapshot with no force of infection, and tells whether it grows.</summary>
    /// <param name="tolerance">The error allowed in <c>J v = Rate v</c>, relative to its terms.</param>
    public bool Find(int node, double* snapshot, double tolerance)
    {
        var fastest = Math.Max(_outflows.Fastest(node, snapshot), 1e-3);
        var error = double.NaN;
        _shift = fastest * (1 + Margin);
        Span<double> vector = new(Vector, _length), slope = new(_slope, _length);
        _start.CopyTo(vector);
        Rate = 0;
        for (var iteration = 1; iteration <= MaxIterations; iteration++)
        {
            _drift.Tangent(node, snapshot, Vector, _slope);
            var size = 1.0;
            if (iteration % IterationsPerCheck == 0)
            {
                size = TensorPrimitives.Dot<double>(vector, _newlyInfected);
                Rate = TensorPrimitives.Dot<double>(slope, _newlyInfected) / size;
                _drift.Mix(_shifted, 1, _slope, -Rate, Vector);
                _shift = fastest + (Margin * (fastest + Math.Max(Rate, 0)));
                var norm = Norm(Vector);
                error = Norm(_shifted) / ((Rate + _shift) * norm);

                // Without growth the iteration tends to the absorbing classes, whose eigenvalue is 0, and the norm diverges.
                if (!(norm < 1e9 * size) || error <= tolerance)
                {
                    _drift.Mix(Vector, 1 / size, Vector, 0, Vector);
                    return Rate > 1e-9 && norm < 1e9 * size;
                }
            }

            var scale = 1 / (size * (_shift + Math.Max(Rate, 0)));
            _drift.Mix(Vector, scale * _shift, Vector, scale, _slope);
        }

        // Modes that grow almost equally fast never quite separate, and any mixture of them serves.
        return Rate > 1e-9 && error < 1e-3;
    }

    /// <summary>Starts every later search from the mode just found, which is quicker for parameters near its own.</summary>
    public void Anchor() => new Span<double>(Vector, _length).CopyTo(_start);

    /// <summary>Passes the derivatives of a result by the mode on to the rates. The result must not depend on the mode's scale.</summary>
    public void Reverse(int node, double* snapshot, double* byMode, double tolerance)
    {
        // With w (Rate I - J) = byMode, the result changes by w · δJ · v.
        var scale = 1 / (Rate + _shift);
        _drift.Mix(_weights, scale, byMode, 0, byMode);
        for (var iteration = 1; iteration <= MaxIterations; iteration++)
        {
            _drift.Adjoint(node, snapshot, _weights, _slope, toRates: false);
            _drift.Mix(_slope, scale, _slope, scale, byMode);
            if (iteration % IterationsPerCheck == 0)
            {
                _drift.Mix(_shifted, 1, _slope, -scale * Rate, _weights);
                if (!(Norm(_shifted) > tolerance * Norm(_weights)))
                {
                    break;
                }
            }

            _drift.Mix(_weights, scale * _shift, _weights, 1, _slope);
        }

        // The dynamics are quadratic, so J v is exactly (f(x + v) - f(x - v)) / 2.
        _drift.Mix(_weights, -0.5, _weights, 0, _weights);
        for (var sign = 1; sign >= -1; sign -= 2)
        {
            _drift.Mix(_weights, -1, _weights, 0, _weights);
            _drift.Mix(_shifted, 1, snapshot, sign, Vector);
            _drift.Complete(node, _shifted);
            _drift.Adjoint(node, _shifted, _weights, _slope, toRates: true);
        }
    }

    private double Norm(double* state) => TensorPrimitives.Norm(new ReadOnlySpan<double>(state, _length));
}
