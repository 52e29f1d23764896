using EpiFlow.Models.Expressions;
using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Dynamics;

/// <summary>
/// A term <c>sign · rate · snapshot[first] · snapshot[second]</c> of the vector at <c>target</c>; the places are offsets.
/// </summary>
internal readonly struct Product(nint target, double sign, Operand rate, nint first, nint second)
{
    public readonly nint Target = target;
    public readonly double Sign = sign;
    public readonly Operand Rate = rate;
    public readonly nint First = first;
    public readonly nint Second = second;
}

/// <summary>
/// The mean dynamics dx/dt = f(x) at a node of the grid, with its Jacobian J applied to a vector from either side.
/// J is never formed. Every vector has the length of a snapshot.
/// </summary>
internal abstract unsafe class Drift
{
    /// <param name="width">The registers to use; by default the best for the model and the processor.</param>
    public static Drift Create(Rates rates, VectorWidth? width = null)
    {
        Drift kernel = (width ?? VectorWidths.ForDrift(rates.Model.Cohorts)) switch
        {
            VectorWidth.Bits512 => new DriftKernel<Lanes512<double>>(rates),
            VectorWidth.Bits256 => new DriftKernel<Lanes256<double>>(rates),
            _ => new DriftKernel<Lanes128<double>>(rates),
        };
        return rates.Model.IsCoupled ? new CoupledDrift(rates, kernel) : kernel;
    }

    /// <summary>Makes a state into a snapshot, by filling in the ones, the forces and the node's rates that depend on it.</summary>
    public abstract void Complete(int node, double* state);

    /// <summary>Completes the state x, and sets <paramref name="slope"/> to f(x).</summary>
    public abstract void Slope(int node, double* state, double* slope);

    /// <summary>Sets <paramref name="slope"/> to J times the deviation, whose slots beyond the state are overwritten.</summary>
    public abstract void Tangent(int node, double* snapshot, double* deviation, double* slope);

    /// <summary>
    /// Sets <paramref name="result"/> to the weights times J and, if asked, adds the derivatives of weights · f to the rates' adjoints.
    /// The weights' slots beyond the state are overwritten.
    /// </summary>
    public abstract void Adjoint(int node, double* snapshot, double* weights, double* result, bool toRates);

    /// <summary>Sets a state to <c>a · x + b · y</c>.</summary>
    public abstract void Mix(double* target, double a, double* x, double b, double* y);

    /// <summary>
    /// Sets a state to the end of a Runge-Kutta step, from its start and the four slopes, which follow each other as snapshots.
    /// </summary>
    public abstract void Advance(double* target, double* start, double length, double* slopes);

    /// <summary>Adds each product, times <paramref name="scale"/>, to its place in <paramref name="target"/>.</summary>
    public abstract void Accumulate(int node, double* snapshot, ReadOnlySpan<Product> products, double scale, double* target);

    /// <summary>Writes the matrix K for which force = K · infectious, transposed, with a slot for each row.</summary>
    public abstract void Contacts(int node, double* target);
}
