using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Measuring;

namespace EpiFlow.Models.Covariances;

/// <summary>
/// The <see cref="Covariance"/> of a model with one cohort, as a plain matrix in double precision. Its blocks would be single numbers,
/// on which the block kernels spend nearly all their time in getting started.
/// </summary>
internal sealed unsafe class ScalarCovariance(MeanPath path, Linearisation structure) : Covariance
{
    private const double MinShare = 1e-12;

    private readonly ScalarLinearisation _linear = new(path, structure);
    private readonly int[] _offsets = [.. structure.Tracked.Select(slot => slot * path.Model.Width)];
    private readonly int _size = structure.Tracked.Length;
    private readonly double[] _product = new double[structure.Tracked.Length];
    private readonly List<double[]> _copies = [];

    // Σ, and then the Runge-Kutta method's trial point, slope and sum.
    private readonly double* _sigma = path.Rates.Arena.Allocate<double>(4 * structure.Tracked.Length * structure.Tracked.Length);

    private Span<double> Sigma => new(_sigma, _size * _size);

    public override void Clear() => Sigma.Clear();

    public override void AddOuter(ReadOnlySpan<double> factor) => AddOuter(factor, 1);

    public override void Scale(ReadOnlySpan<double> factors)
    {
        for (var a = 0; a < _size; a++)
        {
            for (var b = 0; b < _size; b++)
            {
                _sigma[(a * _size) + b] *= factors[_offsets[a]] * factors[_offsets[b]];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(int step)
    {
        var h = path.Grid[step].Length;
        var length = _size * _size;
        var trial = _sigma + length;
        var slope = trial + length;
        var sum = slope + length;
        for (var stage = 0; stage < 4; stage++)
        {
            // The two middle stages share a snapshot.
            if (stage != 2)
            {
                _linear.MoveTo(step, (stage + 1) / 2 * path.Substeps / 2);
            }

            _linear.Slope(stage == 0 ? _sigma : trial, slope);
            var toTrial = stage == 2 ? h : h / 2;
            var toSum = stage is 1 or 2 ? h / 3 : h / 6;
            var before = stage == 0 ? _sigma : sum;
            var after = stage == 3 ? _sigma : sum;
            for (var k = 0; k < length; k++)
            {
                trial[k] = _sigma[k] + (toTrial * slope[k]);
                after[k] = before[k] + (toSum * slope[k]);
            }
        }
    }

    /// <summary>A batch has no more rows than there are cohorts, so here it has one.</summary>
    public override int Condition(Batch batch, Gain gain)
    {
        Array.Clear(_product);
        foreach (var cell in batch.Cells[0])
        {
            TensorPrimitives.MultiplyAdd(Sigma.Slice(structure.IndexOfSlot(cell.Slot) * _size, _size), cell.Weight, _product, _product);
        }

        var variance = batch.Noise(0, 0);
        foreach (var cell in batch.Cells[0])
        {
            variance += cell.Weight * _product[structure.IndexOfSlot(cell.Slot)];
        }

        gain.Lower(0)[0] = variance;
        if (gain.Factorise(MinShare) >= 0 || variance < Math.Abs(batch.Means[0]) * MinVariancePerPerson)
        {
            return 0;
        }

        var shift = gain.Shift(0);
        for (var a = 0; a < _size; a++)
        {
            shift[_offsets[a]] = _product[a] * gain.Inverse(0)[0];
        }

        AddOuter(shift, -1);
        return -1;
    }

    public override void Reset(int slot)
    {
        var index = structure.IndexOfSlot(slot);
        for (var other = 0; other < _size; other++)
        {
            _sigma[(index * _size) + other] = 0;
            _sigma[(other * _size) + index] = 0;
        }
    }

    public override void Save(int copy)
    {
        if (copy == _copies.Count)
        {
            _copies.Add(new double[_size * _size]);
        }

        Sigma.CopyTo(_copies[copy]);
    }

    public override void AddProduct(int copy, ReadOnlySpan<double> weights, Span<double> state)
    {
        for (var a = 0; a < _size; a++)
        {
            for (var b = 0; b < _size; b++)
            {
                state[_offsets[a]] += _copies[copy][(a * _size) + b] * weights[_offsets[b]];
            }
        }
    }

    private void AddOuter(ReadOnlySpan<double> state, double sign)
    {
        for (var a = 0; a < _size; a++)
        {
            for (var b = 0; b < _size; b++)
            {
                _sigma[(a * _size) + b] += sign * state[_offsets[a]] * state[_offsets[b]];
            }
        }
    }
}
