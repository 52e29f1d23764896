using System.Numerics;
using System.Runtime.CompilerServices;
using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Expressions;

/// <summary>
/// Evaluates the nodes that depend on the state, one time at a time, into their rows of a <see cref="Tape"/>. It gives their
/// derivatives along a deviation of the state by forward-mode automatic differentiation. It serves one thread.
/// </summary>
internal sealed unsafe class StateTape
{
    private readonly Dictionary<Node, Operand> _tangents = [];
    private readonly Instruction[] _instructions;
    private readonly Dictionary<(int Slot, int Cohort), Instruction[]> _readers = [];
    private readonly double* _allTangents;
    private readonly int _cohorts;
    private readonly int _width;
    private readonly int _length;

    public StateTape(IEnumerable<Node> results, Tape tape, int cohorts, int width, Arena arena)
    {
        _cohorts = cohorts;
        _width = width;
        _length = (cohorts + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        var zero = new Operand(arena.Allocate<double>(width), adjoints: null, stride: 0, varies: true);
        var nodes = ExpressionGraph.Behind(results).FindAll(node => node.StateDependent);
        _allTangents = arena.Allocate<double>((long)nodes.Count * width);
        foreach (var (index, node) in nodes.Index())
        {
            _tangents[node] = new Operand(_allTangents + ((long)index * width), adjoints: null, stride: 0, node.PerCohort);
        }

        _instructions = [.. nodes.Select(node => new Instruction(node, Pair(node), Pair(node.Left), Pair(node.Right)))];

        Dual Pair(Node? node) => node is null ? new(zero, zero) : new(tape[node], _tangents.GetValueOrDefault(node, zero));
    }

    /// <summary>Where differentiation leaves a per-cohort node's derivative; null if it is always zero.</summary>
    public double* TangentOf(Node node) => _tangents.TryGetValue(node, out var tangent) ? tangent.Values : null;

    /// <summary>Evaluates every node for a state at a time of the grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(int time, double* state)
    {
        foreach (ref readonly var instruction in _instructions.AsSpan())
        {
            var node = instruction.Node;
            var target = instruction.Result.Value.At(time);
            if (Gather(node, state, instruction.Left.Value.At(time), target))
            {
                continue;
            }

            for (nint i = 0, length = node.PerCohort ? _length : 1; i < length; i += Vector<double>.Count)
            {
                var value = Elementwise.Value(node.Operation, instruction.Left.Value.Load(time, i), instruction.Right.Value.Load(time, i));
                Store(node, value, target + i);
            }
        }
    }

    /// <summary>Finds every node's derivative along a deviation, at the state that was last evaluated for that time.</summary>
    public void Differentiate(int time, double* deviation) => Differentiate(time, deviation, _instructions);

    /// <summary>The same for a deviation that is zero but in one place, which most nodes do not read.</summary>
    public void Differentiate(int time, double* deviation, (int Slot, int Cohort) cell)
    {
        if (!_readers.TryGetValue(cell, out var readers))
        {
            _readers[cell] = readers = ReadersOf(cell.Slot, cell.Cohort);
        }

        new Span<double>(_allTangents, _instructions.Length * _width).Clear();
        Differentiate(time, deviation, readers);
    }

    private Instruction[] ReadersOf(int slot, int cohort)
    {
        var readers = new HashSet<Node?>();
        foreach (var node in _instructions.Select(instruction => instruction.Node))
        {
            var readsOtherPlaces = node is { Operation: Operation.Total, Left.Operation: Operation.State }
                && (cohort < node.Range.First || cohort >= node.Range.First + node.Range.Count);
            var reads = node.Operation == Operation.State
                ? node.Range.First == slot
                : !readsOtherPlaces && (readers.Contains(node.Left) || readers.Contains(node.Right));
            if (reads)
            {
                readers.Add(node);
            }
        }

        return Array.FindAll(_instructions, instruction => readers.Contains(instruction.Node));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate(int time, double* deviation, Instruction[] instructions)
    {
        foreach (ref readonly var instruction in instructions.AsSpan())
        {
            var node = instruction.Node;
            var target = instruction.Result.Tangent.Values;
            if (Gather(node, deviation, instruction.Left.Tangent.Values, target))
            {
                continue;
            }

            for (nint i = 0, length = node.PerCohort ? _length : 1; i < length; i += Vector<double>.Count)
            {
                var left = instruction.Left.Value.Load(time, i);
                var right = instruction.Right.Value.Load(time, i);
                var value = instruction.Result.Value.Load(time, i);
                var sum = Vector<double>.Zero;
                if (node.Left!.StateDependent)
                {
                    var slope = Elementwise.Slope(node.Operation, byLeft: true, left, right, value);
                    sum = Finite(slope * instruction.Left.Tangent.Load(0, i));
                }

                if (node.Right is { StateDependent: true })
                {
                    var slope = Elementwise.Slope(node.Operation, byLeft: false, left, right, value);
                    sum += Finite(slope * instruction.Right.Tangent.Load(0, i));
                }

                Store(node, sum, target + i);
            }
        }
    }

    /// <summary>A root or a power of an empty class has no finite slope. Such a class has no fluctuations to pass on either.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Finite(Vector<double> slope) => slope & Vector.IsFinite(slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Node node, Vector<double> value, double* target)
    {
        if (node.PerCohort)
        {
            value.Store(target);
        }
        else
        {
            *target = value[0];
        }
    }

    /// <summary>Does the two operations that are linear and not elementwise, and tells whether the node is one of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Gather(Node node, double* state, double* operand, double* target)
    {
        if (node.Operation == Operation.State)
        {
            var slot = state + (node.Range.First * _width);
            for (var i = 0; i < _length; i++)
            {
                target[i] = slot[Math.Min(i, _cohorts - 1)];
            }
        }
        else if (node.Operation == Operation.Total)
        {
            var sum = 0.0;
            for (var i = 0; i < node.Range.Count; i++)
            {
                sum += operand[node.Range.First + i];
            }

            *target = sum;
        }

        return node.Operation is Operation.State or Operation.Total;
    }

    /// <summary>A node's values at each time, and its derivative at one.</summary>
    private readonly struct Dual(Operand value, Operand tangent)
    {
        public readonly Operand Value = value;
        public readonly Operand Tangent = tangent;
    }

    private readonly struct Instruction(Node node, Dual result, Dual left, Dual right)
    {
        public readonly Node Node = node;
        public readonly Dual Result = result;
        public readonly Dual Left = left;
        public readonly Dual Right = right;
    }
}
