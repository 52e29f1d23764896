using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiFlow.Inference.Series;

/// <summary>
/// The covariance of a small state, for one parameter set in each vector lane. A step of the model is a few changes of one variable
/// each, which cost a row apiece where a matrix product would cost the cube.
/// </summary>
internal sealed class LaneCovariance(int size)
{
    private readonly Vector<float>[] _entries = new Vector<float>[size * size];
    private readonly Vector<float>[] _column = new Vector<float>[size];
    private readonly Vector<float>[] _shifts = new Vector<float>[size];
    private readonly List<SmoothedValue> _smoothed = [];

    public Vector<float> this[int i, int j] => _entries[(i * size) + j];

    public void CopyFrom(LaneCovariance other) => other._entries.CopyTo(_entries, 0);

    public void AddVariance(int i, Vector<float> variance) => _entries[(i * size) + i] += variance;

    /// <summary>Adds one noise to each of the first few variables alike.</summary>
    public void AddSharedVariance(int count, Vector<float> variance)
    {
        for (var i = 0; i < count; i++)
        {
            foreach (ref var entry in _entries.AsSpan(i * size, count))
            {
                entry += variance;
            }
        }
    }

    /// <summary>x[i] becomes a x[i] + b x[j].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Combine(int i, Vector<float> a, int j, Vector<float> b)
    {
        var entries = _entries;
        var row = entries.AsSpan(i * size, size);
        var other = entries.AsSpan(j * size, row.Length);
        var variance = (a * a * row[i]) + (2 * a * b * row[j]) + (b * b * other[j]);
        for (int k = 0, mirror = i; k < row.Length; k++, mirror += row.Length)
        {
            entries[mirror] = row[k] = (a * row[k]) + (b * other[k]);
        }

        row[i] = Vector.MaxNative(variance, Vector<float>.Zero);
        for (var k = 0; k < _smoothed.Count; k++)
        {
            var cross = _smoothed[k].Cross;
            cross[i] = (a * cross[i]) + (b * cross[j]);
        }
    }

    /// <summary>The variance of a x[i] + b x[j].</summary>
    public Vector<float> Variance(int i, Vector<float> a, int j, Vector<float> b) =>
        Vector.MaxNative((a * a * this[i, i]) + (2 * a * b * this[i, j]) + (b * b * this[j, j]), Vector<float>.Zero);

    /// <summary>The Kalman update for an observation of a x[i] + b x[j]. It gives the shift in the mean of each variable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Vector<float>> Condition(
        int i, Vector<float> a, int j, Vector<float> b, Vector<float> error, Vector<float> variance)
    {
        var precision = Vector<float>.One / variance;
        for (var k = 0; k < size; k++)
        {
            _column[k] = (a * this[i, k]) + (b * this[j, k]);
            _shifts[k] = _column[k] * precision * error;
        }

        for (var k = 0; k < size; k++)
        {
            var gain = _column[k] * precision;
            for (var l = 0; l <= k; l++)
            {
                _entries[(l * size) + k] = _entries[(k * size) + l] -= gain * _column[l];
            }
        }

        foreach (var value in _smoothed)
        {
            var covariance = (a * value.Cross[i]) + (b * value.Cross[j]);
            value.Mean += covariance * precision * error;
            value.Variance -= covariance * covariance * precision;
            for (var k = 0; k < size; k++)
            {
                value.Cross[k] -= covariance * precision * _column[k];
            }
        }

        return _shifts;
    }

    /// <summary>Keeps a x[i] + b x[j] as it is now, and lets every later observation improve it: a fixed-point smoother.</summary>
    public SmoothedValue Smooth(Vector<float> mean, int i, Vector<float> a, int j, Vector<float> b)
    {
        Vector<float>[] cross = [.. Enumerable.Range(0, size).Select(k => (a * this[i, k]) + (b * this[j, k]))];
        _smoothed.Add(new SmoothedValue(cross) { Mean = mean, Variance = Variance(i, a, j, b) });
        return _smoothed[^1];
    }
}

/// <summary>A past quantity, given all the observations so far.</summary>
/// <param name="Cross">Its covariance with each variable of the present state.</param>
internal sealed record SmoothedValue(Vector<float>[] Cross)
{
    public Vector<float> Mean { get; set; }

    public Vector<float> Variance { get; set; }
}
