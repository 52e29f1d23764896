using System.Numerics;
using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Covariances;

/// <summary><see cref="DenseTerms"/> in the covariance's precision and layout, scaled for a Runge-Kutta stage.</summary>
internal sealed unsafe class DenseBlocks<T, TLanes>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly BlockKernel<T, TLanes> _kernel;
    private readonly int _cohorts;

    public DenseBlocks(DenseTerms terms, Arena arena, int cohorts)
    {
        _kernel = new BlockKernel<T, TLanes>(cohorts);
        _cohorts = cohorts;
        Jacobian = [.. terms.Jacobian.Select(block => Create(block.Key, block.Value, terms.Depth(block.Key.Column)))];
        Noise = [.. terms.Noise.Select(block => Create(block.Key, block.Value, cohorts))];

        Entry Create((int Row, int Column) slots, double[] source, int depth) =>
            new(slots, source, depth, arena.Allocate<T>(_kernel.Length), arena.Allocate<T>(_kernel.Length));
    }

    public Entry[] Jacobian { get; }

    public Entry[] Noise { get; }

    /// <summary>Takes the terms as they were last evaluated, times a factor.</summary>
    public void Load(double scale)
    {
        Load(Jacobian, scale);
        Load(Noise, scale);
    }

    private void Load(Entry[] entries, double scale)
    {
        foreach (var entry in entries)
        {
            for (var i = 0; i < _cohorts; i++)
            {
                for (var j = 0; j < entry.Depth; j++)
                {
                    var element = T.CreateTruncating(scale * entry.Source[(i * _cohorts) + j]);
                    entry.Block[_kernel.Index(i, j)] = element;
                    entry.Transposed[_kernel.Index(j, i)] = element;
                }
            }
        }
    }

    /// <summary>A block between two slots, of which only the first <paramref name="depth"/> columns can differ from zero.</summary>
    internal sealed class Entry((int Row, int Column) slots, double[] source, int depth, T* block, T* transposed)
    {
        public int Row { get; } = slots.Row;

        public int Column { get; } = slots.Column;

        public double[] Source { get; } = source;

        public int Depth { get; } = depth;

        public T* Block { get; } = block;

        public T* Transposed { get; } = transposed;
    }
}
