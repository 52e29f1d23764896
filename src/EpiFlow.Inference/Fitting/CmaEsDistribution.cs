using System.Numerics.Tensors;
using EpiFlow.Models.Randomness;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Fitting;

/// <summary>
/// The Gaussian that CMA-ES searches with, starting as a standard one. The constants and their names are those of Hansen's tutorial,
/// with its active update, in which the worst steps shrink the covariance.
/// </summary>
internal sealed class CmaEsDistribution
{
    private readonly int _n;
    private readonly double[] _weights;
    private readonly double _muEff, _cSigma, _dSigma, _cC, _c1, _cMu;
    private readonly double[] _mean, _sigmaPath, _covariancePath;
    private readonly double[][] _covariance;

    // The covariance's eigenvectors by row, and the square roots of its eigenvalues, as last decomposed.
    private double[][] _axes;
    private double[] _lengths;
    private double _sigma = 1;
    private int _generation;

    public CmaEsDistribution(int n)
    {
        // Twice the usual population, which copes better with impossible regions and keeps more threads busy.
        _n = n;
        Population = 2 * (4 + (int)(3 * Math.Log(n)));
        double[] raw = [.. Enumerable.Range(1, Population).Select(rank => Math.Log((Population + 1) / 2.0 / rank))];
        var good = raw[..(Population / 2)];
        var bad = raw[(Population / 2)..];
        _muEff = Effective(good);
        _cSigma = (_muEff + 2) / (n + _muEff + 5);
        _dSigma = 1 + _cSigma + (2 * Math.Max(0, Math.Sqrt((_muEff - 1) / (n + 1)) - 1));
        _cC = (4 + (_muEff / n)) / (n + 4 + (2 * _muEff / n));
        _c1 = 2 / (Math.Pow(n + 1.3, 2) + _muEff);
        _cMu = Math.Min(1 - _c1, 2 * (0.25 + _muEff - 2 + (1 / _muEff)) / (Math.Pow(n + 2, 2) + _muEff));
        var against = Math.Min(Math.Min(1 + (_c1 / _cMu), 1 + (2 * Effective(bad) / (_muEff + 2))), (1 - _c1 - _cMu) / (n * _cMu));
        _weights = [.. good.Select(w => w / good.Sum()), .. bad.Select(w => -against * w / bad.Sum())];
        _mean = new double[n];
        _sigmaPath = new double[n];
        _covariancePath = new double[n];
        _covariance = CreateMatrix.DenseIdentity<double>(n).ToRowArrays();
        _axes = CreateMatrix.DenseIdentity<double>(n).ToRowArrays();
        _lengths = [.. Enumerable.Repeat(1.0, n)];

        static double Effective(double[] weights) => Math.Pow(weights.Sum(), 2) / weights.Sum(w => w * w);
    }

    public int Population { get; }

    /// <summary>True once the Gaussian is too small, large or thin for rounding to let it go on.</summary>
    public bool IsDegenerate => !(_sigma * _lengths.Max() is > 1e-13 and < 1e13 && _lengths.Min() > 1e-8 * _lengths.Max());

    /// <summary>A generation of steps from the mean, before they are scaled by the step size.</summary>
    public double[][] Draw(RandomStream random) =>
        [.. Enumerable.Range(0, Population).Select(_ => Combine(_axes, k => _lengths[k] * random.Normal()))];

    public double[] Point(double[] step) => [.. _mean.Zip(step, (mean, y) => mean + (_sigma * y))];

    public void Rescale(double factor) => _sigma *= factor;

    /// <param name="ranked">The generation's steps, best first.</param>
    public void Update(double[][] ranked)
    {
        _generation++;
        var step = Combine(ranked, k => Math.Max(_weights[k], 0));
        TensorPrimitives.MultiplyAdd(step, _sigma, _mean, _mean);
        Accumulate(_sigmaPath, _cSigma, Combine(_axes, k => Along(k, step)));
        var progress = TensorPrimitives.Norm<double>(_sigmaPath) / (Math.Sqrt(_n) * (1 - (1 / (4.0 * _n)) + (1 / (21.0 * _n * _n))));
        _sigma *= Math.Exp(Math.Min(1, _cSigma / _dSigma * (progress - 1)));

        // While the step size is catching up, the covariance must not grow in its place.
        var isStalled = progress / Math.Sqrt(1 - Math.Pow(1 - _cSigma, 2 * _generation)) >= 1.4 + (2.0 / (_n + 1));
        Accumulate(_covariancePath, _cC, isStalled ? new double[_n] : step);
        var kept = 1 - _c1 - (_cMu * _weights.Sum()) + (isStalled ? _c1 * _cC * (2 - _cC) : 0);
        Array.ForEach(_covariance, row => TensorPrimitives.Multiply(row, kept, row));
        AddOuterProduct(_covariancePath, _c1);
        foreach (var (y, weight) in ranked.Zip(_weights))
        {
            AddOuterProduct(y, _cMu * weight * (weight < 0 ? _n / Enumerable.Range(0, _n).Sum(k => Math.Pow(Along(k, y), 2)) : 1));
        }

        // The covariance changes slowly, so a decomposition serves several generations.
        if (_generation % Math.Max(1, (int)(1 / (_n * (_c1 + _cMu)))) == 0)
        {
            var eigen = CreateMatrix.Dense(_n, _n, (i, j) => _covariance[Math.Max(i, j)][Math.Min(i, j)]).Evd(Symmetricity.Symmetric);
            _axes = eigen.EigenVectors.ToColumnArrays();
            _lengths = [.. eigen.D.Diagonal().Select(Math.Sqrt)];
        }
    }

    private double Along(int axis, double[] step) => TensorPrimitives.Dot<double>(_axes[axis], step) / _lengths[axis];

    private double[] Combine(double[][] vectors, Func<int, double> weight)
    {
        var sum = new double[_n];
        for (var k = 0; k < vectors.Length; k++)
        {
            TensorPrimitives.MultiplyAdd(vectors[k], weight(k), sum, sum);
        }

        return sum;
    }

    private void Accumulate(double[] path, double rate, double[] step)
    {
        TensorPrimitives.Multiply(path, 1 - rate, path);
        TensorPrimitives.MultiplyAdd(step, Math.Sqrt(rate * (2 - rate) * _muEff), path, path);
    }

    private void AddOuterProduct(double[] vector, double weight)
    {
        for (var i = 0; i < _n; i++)
        {
            TensorPrimitives.MultiplyAdd(vector, weight * vector[i], _covariance[i], _covariance[i]);
        }
    }
}
