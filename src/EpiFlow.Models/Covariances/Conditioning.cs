using System.Numerics;
using EpiFlow.Models.Kernels;
using EpiFlow.Models.Measuring;

namespace EpiFlow.Models.Covariances;

/// <summary>The Kalman update <c>Σ ← Σ - UᵀU</c> in block operations; <see cref="Gain"/> defines the symbols.</summary>
internal sealed unsafe class Conditioning<T, TLanes>(LyapunovWorkspace<T, TLanes> work, BlockMatrix<T> sigma, int width)
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    // What is left of a variance below this share of it is rounding error.
    private static readonly double MinShare = typeof(T) == typeof(float) ? 1e-6 : 1e-12;

    private readonly BlockKernel<T, TLanes> _kernel = work.Kernel;
    private readonly int[] _tracked = work.Linearisation.Tracked;
    private readonly bool[] _observed = new bool[work.Linearisation.Tracked.Length];
    private readonly T* _filters = work.Arena.Allocate<T>((long)work.Linearisation.Tracked.Length * work.Kernel.Length);
    private readonly T* _products = work.Arena.Allocate<T>((long)work.Linearisation.Tracked.Length * work.Kernel.Length);
    private readonly T* _small = work.NewBlock();
    private readonly T* _minusOne = work.Constant(-1);

    /// <inheritdoc cref="Covariance.Condition"/>
    public int Apply(Batch batch, Gain gain)
    {
        var rows = batch.Rows.Length;
        SetFilters(batch);
        MultiplyByFilters();
        for (var i = 0; i < rows; i++)
        {
            var lower = gain.Lower(i);
            for (var j = 0; j <= i; j++)
            {
                lower[j] = double.CreateTruncating(_small[_kernel.Index(i, j)]) + batch.Noise(i, j);
            }
        }

        if (gain.Factorise(MinShare) is >= 0 and var singular)
        {
            return singular;
        }

        Clear(_small, 1);
        for (var i = 0; i < rows; i++)
        {
            // A total that is conserved, or that an earlier batch fixed, is nothing but rounding error from the start.
            var inverse = gain.Inverse(i);
            if (inverse[i] * inverse[i] * Math.Abs(batch.Means[i]) * Covariance.MinVariancePerPerson > 1)
            {
                return i;
            }

            for (var j = 0; j <= i; j++)
            {
                _small[_kernel.Index(i, j)] = T.CreateTruncating(inverse[j]);
            }
        }

        for (var a = 0; a < _tracked.Length; a++)
        {
            Update(a, rows, gain);
        }

        return -1;
    }

    private void SetFilters(Batch batch)
    {
        Clear(_filters, _tracked.Length);
        Array.Clear(_observed);
        for (var row = 0; row < batch.Rows.Length; row++)
        {
            foreach (var cell in batch.Cells[row])
            {
                var place = work.Linearisation.IndexOfSlot(cell.Slot);
                _observed[place] = true;
                Block(_filters, place)[_kernel.Index(row, cell.Cohort)] += T.CreateTruncating(cell.Weight);
            }
        }
    }

    /// <summary>Sets the products to F Σ, and the small block to F Σ Fᵀ.</summary>
    private void MultiplyByFilters()
    {
        Clear(_products, _tracked.Length);
        Clear(_small, 1);
        for (var a = 0; a < _tracked.Length; a++)
        {
            for (var b = 0; b < _tracked.Length && _observed[a]; b++)
            {
                var covariance = a >= b ? sigma[a, b] : Transposed(sigma[b, a]);
                _kernel.Multiply(Block(_products, b), Block(_filters, a), covariance, work.Cohorts, add: true);
            }
        }

        for (var a = 0; a < _tracked.Length; a++)
        {
            if (_observed[a])
            {
                _kernel.Multiply(_small, Block(_products, a), Transposed(Block(_filters, a)), work.Cohorts, add: true);
            }
        }
    }

    /// <summary>Finds U's block for a slot, keeps its negative in place of the product, and updates that slot's row of blocks.</summary>
    private void Update(int a, int rows, Gain gain)
    {
        var shifts = Block(_filters, a);
        _kernel.Multiply(shifts, _small, Block(_products, a), rows, add: false);
        var negative = new BlockTerm<T>(shifts, _minusOne, byRow: false);
        _kernel.Combine(Block(_products, a), &negative, 1);
        var transposed = Transposed(shifts);
        for (var b = 0; b <= a; b++)
        {
            _kernel.Multiply(sigma[a, b], transposed, Block(_products, b), rows, add: true);
        }

        for (var row = 0; row < rows; row++)
        {
            var shift = gain.Shift(row).Slice(_tracked[a] * width, work.Cohorts);
            for (var cohort = 0; cohort < shift.Length; cohort++)
            {
                shift[cohort] = double.CreateTruncating(shifts[_kernel.Index(row, cohort)]);
            }
        }
    }

    private T* Transposed(T* block)
    {
        _kernel.Transpose(work.Temporary, block);
        return work.Temporary;
    }

    private T* Block(T* blocks, int index) => blocks + ((long)index * _kernel.Length);

    private void Clear(T* blocks, int count) => new Span<T>(blocks, count * _kernel.Length).Clear();
}
