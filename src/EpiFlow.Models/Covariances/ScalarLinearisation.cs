using System.Runtime.CompilerServices;
using EpiFlow.Models.Dynamics;

namespace EpiFlow.Models.Covariances;

/// <summary>J and B of a model with one cohort, as plain matrices over the tracked slots, stored by rows.</summary>
internal sealed unsafe class ScalarLinearisation
{
    private readonly MeanPath _path;
    private readonly Linearisation _structure;
    private readonly DenseTerms? _dense;
    private readonly int _size;
    private readonly double* _contacts;
    private readonly double* _jacobian;
    private readonly double* _noise;
    private readonly Term[] _terms;
    private readonly (int At, double[] Block)[] _feedback;
    private readonly (int Row, int Column)[] _entries;

    public ScalarLinearisation(MeanPath path, Linearisation structure)
    {
        var arena = path.Rates.Arena;
        _path = path;
        _structure = structure;
        _size = structure.Tracked.Length;
        _dense = path.Model.IsCoupled ? new DenseTerms(path, structure.Tracked) : null;
        _contacts = arena.Allocate<double>(path.Model.Width);
        _jacobian = arena.Allocate<double>(2 * _size * _size);
        _noise = _jacobian + (_size * _size);
        var one = arena.Copy<double>([1]);
        var values = structure.Coefficients;
        var terms = new List<Term>();
        foreach (var ((row, column), offset) in structure.Jacobian)
        {
            terms.Add(new Term(At(row, column), values + offset, one, one));
        }

        foreach (var (effect, weight) in structure.Effects.Join(structure.Weights, e => e.Key.Force, w => w.Key.Force, (e, w) => (e, w)))
        {
            terms.Add(new Term(At(effect.Key.Slot, weight.Key.Slot), values + effect.Value, _contacts, values + weight.Value));
        }

        _feedback = [.. _dense?.Jacobian.Select(block => (At(block.Key.Row, block.Key.Column), block.Value)) ?? []];
        _entries = [.. terms.Select(term => term.At).Union(_feedback.Select(block => block.At)).Select(at => Math.DivRem(at, _size))];

        // B follows J in memory, so its terms are placed as further rows of J.
        foreach (var ((row, column), offset) in structure.Noise)
        {
            terms.Add(new Term(At(_size + row, column), values + offset, one, one));
        }

        var shared = structure.SharedByRow.Join(structure.SharedByColumn, r => r.Key.Flow, c => c.Key.Flow, (row, column) => (row, column));
        foreach (var (row, column) in shared)
        {
            terms.Add(new Term(At(_size + row.Key.Slot, column.Key.Slot), values + row.Value, values + column.Value, one));
        }

        _terms = [.. terms];
    }

    /// <summary>Evaluates both at a snapshot of the path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(int step, int substeps)
    {
        _structure.Evaluate(step, substeps, scale: 1);
        _path.Drift.Contacts(_path.Node(step, substeps), _contacts);
        _dense?.Evaluate(step, substeps);
        new Span<double>(_jacobian, 2 * _size * _size).Clear();
        foreach (ref readonly var term in _terms.AsSpan())
        {
            _jacobian[term.At] += *term.First * *term.Second * *term.Third;
        }

        foreach (var (at, block) in _feedback)
        {
            _jacobian[at] += block[0];
        }
    }

    /// <summary>Sets <paramref name="slope"/> to <c>J Σ + Σ Jᵀ + B</c>. It reads B on and below the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Slope(double* sigma, double* slope)
    {
        var size = _size;
        new Span<double>(slope, size * size).Clear();
        foreach (var (row, column) in _entries)
        {
            var factor = _jacobian[(row * size) + column];
            var source = sigma + (column * size);
            var target = slope + (row * size);
            for (var k = 0; k < size; k++)
            {
                target[k] += factor * source[k];
            }
        }

        for (var i = 0; i < size; i++)
        {
            for (int j = 0, below = i * size, above = i; j <= i; j++, below++, above += size)
            {
                slope[below] = slope[above] = slope[below] + slope[above] + _noise[below];
            }
        }
    }

    private int At(int row, int column) => (row * _size) + column;

    /// <summary>A product of three numbers, to add to an element.</summary>
    private readonly struct Term(int at, double* first, double* second, double* third)
    {
        public readonly int At = at;
        public readonly double* First = first;
        public readonly double* Second = second;
        public readonly double* Third = third;
    }
}
