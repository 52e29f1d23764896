using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiFlow.Models.Expressions;

/// <summary>The numbers of one node, and the derivative of some result by each of them.</summary>
/// <param name="stride">The distance between one time's values and the next's; 0 where they never change.</param>
/// <param name="varies">Whether it has a value for each element of a row, rather than one for all.</param>
internal readonly unsafe struct Operand(double* values, double* adjoints, int stride, bool varies)
{
    public readonly double* Values = values;
    public readonly double* Adjoints = adjoints;
    public readonly nint Stride = stride;
    public readonly bool Varies = varies;

    /// <summary>The values at a node of the grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* At(nint node) => Values + (node * Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* AdjointsAt(nint node) => Adjoints + (node * Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Load(nint row, nint i) => Varies ? Vector.Load(At(row) + i) : new(*At(row));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddAdjoint(nint row, nint i, Vector<double> change)
    {
        var target = AdjointsAt(row);
        if (Varies)
        {
            (Vector.Load(target + i) + change).Store(target + i);
        }
        else
        {
            *target += Vector.Sum(change);
        }
    }
}
