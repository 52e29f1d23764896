using System.Numerics.Tensors;
using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Expressions;

/// <summary>
/// Evaluates nodes for all cohorts and all times at once, and differentiates them in reverse. A per-cohort node has a row of
/// <c>width</c> numbers for each time, in which the places beyond the last cohort repeat it. It serves one thread.
/// </summary>
internal sealed unsafe class Tape
{
    private const int TimeBlock = 8;

    private readonly Dictionary<Node, Operand> _operands = [];
    private readonly Instruction[] _fixed;
    private readonly Instruction[] _timed;
    private readonly int _cohorts;
    private readonly int _width;
    private int _times;

    public Tape(IEnumerable<Node> results, int cohorts, int width, int maxTimes, Arena arena)
    {
        _cohorts = cohorts;
        _width = width;
        var nodes = ExpressionGraph.Behind(results);
        foreach (var node in nodes)
        {
            var row = node.PerCohort ? width : 1;
            var size = node.Timed ? (long)row * (maxTimes + TimeBlock) : Math.Max(row, TimeBlock);
            _operands[node] = new(arena.Allocate<double>(size), arena.Allocate<double>(size), node.Timed ? row : 0, node.PerCohort);
            if (node.Operation == Operation.Constant)
            {
                Fill(this[node].Values, node.Values, row);
            }
        }

        _fixed = [.. nodes.Where(node => !node.Timed).Select(Prepare)];
        _timed = [.. nodes.Where(node => node.Timed && !node.StateDependent).Select(Prepare)];
    }

    public Operand this[Node node] => _operands[node];

    /// <summary>Evaluates the nodes that do not depend on time.</summary>
    public void SetParameters(ReadOnlySpan<double> parameters)
    {
        foreach (var instruction in _fixed)
        {
            Forward(instruction, parameters, []);
        }
    }

    /// <summary>Evaluates the rest, but for those that <see cref="StateTape"/> does, at times in increasing order.</summary>
    public void SetTimes(ReadOnlySpan<double> parameters, ReadOnlySpan<double> times)
    {
        _times = times.Length;
        foreach (var instruction in _timed)
        {
            Forward(instruction, parameters, times);
        }
    }

    public void ClearAdjoints()
    {
        Clear(_fixed, 1, 0);
        Clear(_timed, _times, TimeBlock);

        void Clear(Instruction[] instructions, int rows, int spare)
        {
            foreach (var instruction in instructions)
            {
                new Span<double>(instruction.Result.Adjoints, instruction.Node.PerCohort ? rows * _width : rows + spare).Clear();
            }
        }
    }

    /// <summary>Carries the adjoints that have been added to the results back to the parameters.</summary>
    public void Reverse(Span<double> gradient)
    {
        gradient.Clear();
        for (var k = _timed.Length + _fixed.Length - 1; k >= 0; k--)
        {
            Reverse(k < _fixed.Length ? _fixed[k] : _timed[k - _fixed.Length], gradient);
        }
    }

    private static void Fill(double* row, ReadOnlySpan<double> values, int length)
    {
        values.CopyTo(new(row, length));
        new Span<double>(row + values.Length, length - values.Length).Fill(values[^1]);
    }

    private static void ReadInputs(Func<double, double>[] inputs, ReadOnlySpan<double> times, double* row, int width)
    {
        foreach (var time in times)
        {
            for (var cohort = 0; cohort < width; cohort++)
            {
                row[cohort] = cohort < inputs.Length ? inputs[cohort](time) : row[cohort - 1];
            }

            row += width;
        }
    }

    private Instruction Prepare(Node node)
    {
        // A node with one value for each time is worked on as a single long row.
        var alongTime = !node.PerCohort && node.Operation != Operation.Total;
        return new(node, View(node), View(node.Left ?? node), View(node.Right ?? node.Left ?? node));

        Operand View(Node of) => alongTime ? new(this[of].Values, this[of].Adjoints, 0, of.Timed) : this[of];
    }

    private (int Rows, int Length) Shape(Node node) =>
        node.PerCohort ? (node.Timed ? _times : 1, _width) : (1, node.Timed ? _times : 1);

    private void Forward(Instruction instruction, ReadOnlySpan<double> parameters, ReadOnlySpan<double> times)
    {
        var (node, result, left, right) = instruction;
        var (rows, length) = Shape(node);
        switch (node.Operation)
        {
            case Operation.Constant:
                break;
            case Operation.Parameter:
                Fill(result.Values, parameters.Slice(node.Range.First, node.Range.Count), length);
                break;
            case Operation.Time:
                times.CopyTo(new(result.Values, length));
                break;
            case Operation.Input:
                ReadInputs(node.Inputs, times, result.Values, node.PerCohort ? _width : 1);
                break;
            case Operation.Walk:
                node.Walk!.Evaluate(parameters, times, new(result.Values, length));
                break;
            case Operation.Total:
                for (var k = 0; k < length; k++)
                {
                    result.Values[k] = TensorPrimitives.Sum<double>(Summed(node, left.At(k)));
                }

                break;
            default:
                Elementwise.Forward(node.Operation, result, left, right, rows, length);
                break;
        }
    }

    private void Reverse(Instruction instruction, Span<double> gradient)
    {
        var (node, result, left, right) = instruction;
        var (rows, length) = Shape(node);
        if (node.Operation == Operation.Parameter)
        {
            new Span<double>(result.Adjoints, Math.Min(length, _cohorts)).CopyTo(gradient[node.Range.First..]);
        }
        else if (node.Walk is { } walk)
        {
            walk.Reverse(new(left.Values, length), new(result.Adjoints, length), gradient);
        }
        else if (node.Operation == Operation.Total)
        {
            for (var k = 0; k < length; k++)
            {
                foreach (ref var adjoint in Summed(node, left.AdjointsAt(k)))
                {
                    adjoint += result.Adjoints[k];
                }
            }
        }
        else
        {
            if (node.Left is { Inferred: true })
            {
                Elementwise.Reverse(node.Operation, result, left, right, toLeft: true, rows, length);
            }

            if (node.Right is { Inferred: true })
            {
                Elementwise.Reverse(node.Operation, result, left, right, toLeft: false, rows, length);
            }
        }
    }

    private static Span<double> Summed(Node total, double* row) => new(row + total.Range.First, total.Range.Count);

    private sealed record Instruction(Node Node, Operand Result, Operand Left, Operand Right);
}
