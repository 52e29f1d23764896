using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiFlow.Models.Expressions;

/// <summary>The graph's arithmetic over rows of numbers, forwards and in reverse.</summary>
internal static unsafe class Elementwise
{
    public static double Apply(Operation operation, double left, double right) => Value(operation, new(left), new(right))[0];

    public static void Forward(Operation operation, in Operand result, in Operand left, in Operand right, int rows, int length)
    {
        var a = left;
        var b = right;
        for (nint row = 0; row < rows; row++)
        {
            var target = result.At(row);
            for (nint i = 0; i < length; i += Vector<double>.Count)
            {
                Value(operation, a.Load(row, i), b.Load(row, i)).Store(target + i);
            }
        }
    }

    /// <summary>Passes the result's adjoints to one operand.</summary>
    public static void Reverse(Operation operation, in Operand result, in Operand left, in Operand right, bool toLeft, int rows, int length)
    {
        var a = left;
        var b = right;
        var target = toLeft ? left : right;
        for (nint row = 0; row < rows; row++)
        {
            for (nint i = 0; i < length; i += Vector<double>.Count)
            {
                var adjoint = Vector.Load(result.AdjointsAt(row) + i);
                var slope = Slope(operation, toLeft, a.Load(row, i), b.Load(row, i), result.Load(row, i));

                // An element that nothing uses may have an infinite slope.
                target.AddAdjoint(row, i, Vector.AndNot(adjoint * slope, Vector.Equals<double>(adjoint, Vector<double>.Zero)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Value(Operation operation, Vector<double> a, Vector<double> b) => operation switch
    {
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        Operation.Divide => a / b,
        Operation.Min => Vector.Min(a, b),
        Operation.Max => Vector.Max(a, b),
        Operation.Step => Reached(a, b),
        Operation.Spread => a,
        _ => Transcendental(operation, a),
    };

    private static Vector<double> Transcendental(Operation operation, Vector<double> a) => operation switch
    {
        Operation.Exp => Vector.Exp(a),
        Operation.Log => Vector.Log(a),
        Operation.Sqrt => Vector.SquareRoot(a),
        _ => Vector.Sin(a),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Slope(Operation operation, bool byLeft, Vector<double> a, Vector<double> b, Vector<double> value)
    {
        var one = Vector<double>.One;
        return operation switch
        {
            Operation.Add or Operation.Spread => one,
            Operation.Subtract => byLeft ? one : -one,
            Operation.Multiply => byLeft ? b : a,
            Operation.Divide => (byLeft ? one : -value) / b,
            Operation.Min => byLeft ? Reached(b, a) : one - Reached(b, a),
            Operation.Max => byLeft ? Reached(a, b) : one - Reached(a, b),
            Operation.Step => Vector<double>.Zero,
            Operation.Exp => value,
            Operation.Log => one / a,
            Operation.Sqrt => one / (value + value),
            _ => Transcendental(Operation.Sin, a + new Vector<double>(Math.PI / 2)),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Reached(Vector<double> a, Vector<double> b) =>
        Vector.GreaterThanOrEqual<double>(a, b) & Vector<double>.One;
}
