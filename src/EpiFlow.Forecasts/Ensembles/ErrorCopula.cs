using System.Numerics.Tensors;
using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Panels;
using EpiFlow.Forecasts.Pooled;
using EpiFlow.Forecasts.Vintages;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace EpiFlow.Forecasts.Ensembles;

/// <summary>
/// Joins forecasts of single regions and horizons into whole paths. It is a Gaussian copula with the correlation of a damped trend's
/// past errors: each path is a sum of those errors with one random multiplier for each past period, which all regions share. The matrix
/// is never formed, so the work is linear in the regions. Each forecast's own values are then dealt out in the order of those sums.
/// </summary>
internal sealed class ErrorCopula
{
    private const int MaxPastPeriods = 104;
    private const double HalfLifeWeeks = 52;
    private const double MaxScore = 3;

    /// <summary>Before any errors are seen, regions have this correlation, and a region's errors add up like a random walk's.</summary>
    private const double PriorCorrelation = 0.5;

    /// <summary>The weight of that assumption, in past periods.</summary>
    private const double PriorPeriods = 6;

    private readonly RegionPanel _panel;
    private readonly ulong _seed;
    private readonly double[] _evenScores;
    private readonly double[][] _pastScores;
    private readonly double[][] _multipliers;
    private readonly double[][] _commonSteps;
    private readonly int _firstPeriod;

    public ErrorCopula(Vintage vintage, int horizons, int paths, ulong seed)
    {
        _panel = new RegionPanel(vintage);
        _seed = seed;
        _evenScores = QuantileFunction.EvenScores(paths);
        var scored = Math.Max(_panel.Periods - horizons, 0);
        _firstPeriod = Math.Max(scored - MaxPastPeriods, 0);
        _pastScores = [.. Enumerable.Range(1, horizons).Select(PastScores)];
        _multipliers = Normals("multipliers", scored - _firstPeriod);
        _commonSteps = Normals("common", horizons);
    }

    /// <summary>The forecasts of a vintage's regions, each with paths. Those that have paths keep them.</summary>
    public IReadOnlyList<RegionForecast?> AddPaths(Vintage vintage, IReadOnlyList<RegionForecast?> forecasts)
    {
        var columns = _panel.Positions.Index().ToDictionary(entry => entry.Item, entry => (int?)entry.Index);
        return [.. forecasts.Select((forecast, k) => forecast is { Paths: null }
            ? forecast with { Paths = Draw(forecast, vintage.Regions[k].Code, columns.GetValueOrDefault(k)) }
            : forecast)];
    }

    private SamplePaths Draw(RegionForecast forecast, string code, int? column)
    {
        var ownSteps = Normals($"region {code}", forecast.Horizons.Count);
        var isWhole = column is not null && _panel.Regions[column.Value].IsWhole;
        var walk = new double[_evenScores.Length];
        var byHorizon = new double[forecast.Horizons.Count][];
        for (var h = 0; h < byHorizon.Length; h++)
        {
            TensorPrimitives.MultiplyAdd(_commonSteps[h], Math.Sqrt(PriorCorrelation), walk, walk);
            TensorPrimitives.MultiplyAdd(ownSteps[h], Math.Sqrt(1 - PriorCorrelation), walk, walk);
            var sums = new double[walk.Length];
            TensorPrimitives.Multiply(walk, Math.Sqrt(PriorPeriods / (h + 1)), sums);
            for (var t = 0; column is { } r && t < _multipliers.Length; t++)
            {
                TensorPrimitives.MultiplyAdd(_multipliers[t], _pastScores[h][((_firstPeriod + t) * _panel.Width) + r], sums, sums);
            }

            int[] order = [.. Enumerable.Range(0, sums.Length)];
            Array.Sort(sums, order);
            var values = QuantileFunction.At(forecast.Horizons[h].Quantiles, _evenScores);
            byHorizon[h] = new double[values.Length];
            for (var rank = 0; rank < values.Length; rank++)
            {
                byHorizon[h][order[rank]] = isWhole ? Math.Round(values[rank]) : values[rank];
            }
        }

        return new SamplePaths(byHorizon);
    }

    /// <summary>A table of standardised errors, each times the root of its weight.</summary>
    private double[] PastScores(int horizon)
    {
        var trend = PooledForecaster.Extrapolate(_panel, horizon);
        var errors = trend.Errors();
        return [.. trend.Weights(errors, HalfLifeWeeks).Select((weight, k) =>
            weight > 0 ? Math.Sqrt(weight) * Math.Clamp(errors[k] / trend.Spreads[k], -MaxScore, MaxScore) : 0)];
    }

    /// <summary>Rows of a standard normal for each path, from a stream that depends on the seed and the purpose alone (FNV-1a).</summary>
    private double[][] Normals(string purpose, int rows)
    {
        var hash = purpose.Aggregate(0xCBF29CE484222325 ^ _seed, (sum, letter) => (sum ^ letter) * 0x100000001B3);
        var random = new Xoshiro256StarStar((int)(hash ^ (hash >> 32)), threadSafe: false);
        var normals = new double[rows][];
        for (var row = 0; row < rows; row++)
        {
            normals[row] = new double[_evenScores.Length];
            Normal.Samples(random, normals[row], 0, 1);
        }

        return normals;
    }
}
