using System.Numerics;
using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Panels;
using EpiFlow.Forecasts.Results;
using MathNet.Numerics.Distributions;
using static EpiFlow.Inference.Series.SeriesState;

namespace EpiFlow.Inference.Series;

/// <summary>One region's past as the ready-made model sees it, given all of its counts.</summary>
internal sealed class SeriesSmoother
{
    // Only the latest periods are described. All of a long history, in hundreds of regions, would take gigabytes.
    private const int GrowthPeriods = 60;
    private const int NowcastPeriods = 13;

    private readonly SeriesData _data;
    private readonly List<PastPeriod>[] _periods;

    public SeriesSmoother(SeriesData data, IReadOnlyList<SeriesParameters> draws, Shortfall shortfall)
    {
        _data = data;
        _periods = [.. Enumerable.Range(data.First, data.Periods - data.First).Select(_ => new List<PastPeriod>())];
        foreach (var lanes in draws.Chunk(Vector<float>.Count))
        {
            var filter = new SeriesFilter(data, lanes);
            var state = filter.State;
            var one = Vector<float>.One;
            var zero = Vector<float>.Zero;
            for (var t = data.First; t < data.Periods; t++)
            {
                var prediction = filter.Predict();
                filter.Observe(t, shortfall.VarianceAt(data.Periods - 1 - t));
                filter.AdvanceHalfPeriod();
                _periods[t - data.First].Add(new PastPeriod(
                    lanes,
                    prediction,
                    state.Covariance.Smooth(state.LogReproduction(), Transmission, one, Susceptible, 2 * one / state[Susceptible]),
                    state.Covariance.Smooth(Vector.Log(state[Infections]), Infections, one, Susceptible, zero),
                    state.Covariance.Smooth(state[Susceptible], Susceptible, one, Infections, zero)));
                filter.AdvanceHalfPeriod();
            }
        }
    }

    public IReadOnlyList<FittedValue> Fitted()
    {
        List<FittedValue> fitted = [];
        for (var k = 1; k < _periods.Length; k++)
        {
            var t = _data.First + k;
            var log = Math.Log(1 + _data.Series.Counts[t]);
            if (double.IsFinite(log))
            {
                var expected = Mix(_periods[k], (past, lane) => new Moments(past.Prediction.Mean[lane], past.Prediction.Variance[lane]));
                var sd = (Value(expected.Mean + expected.Sd) - Value(expected.Mean - expected.Sd)) / 2;
                fitted.Add(new FittedValue(
                    "", ForecastResult.All, Day(k), Value(log), Value(expected.Mean), sd, (log - expected.Mean) / expected.Sd));
            }

            double Value(double logCount) => _data.Series.ValueOf(logCount, t);
        }

        return fitted;
    }

    public IReadOnlyList<GrowthEstimate> Growth() => [.. Latest(GrowthPeriods).Select(k =>
    {
        var period = _periods[k];
        var logR = Mix(period, (past, lane) => Moments.Of(past.LogReproduction, lane));
        var rate = logR.Summarise(log => 2 * (Math.Exp(log / 2) - 1) / _data.Disease.GenerationDays);
        return new GrowthEstimate(Day(k), logR.Summarise(Math.Exp), rate, Normal.CDF(0, 1, logR.Mean / logR.Sd));
    })];

    /// <summary>Each class's interval is its own. The medians add up to the population.</summary>
    public IReadOnlyList<ClassEstimate> Nowcast() => _data.People is not { } people ? [] : [.. Latest(NowcastPeriods).SelectMany(k =>
    {
        var period = _periods[k];
        var susceptible = Mix(period, (past, lane) => Moments.Of(past.Susceptible, lane));
        var exposed = Mix(period, (past, lane) => LogShare(past, lane, 0.5)).Summarise(log => people * Math.Min(Math.Exp(log), 0.5));
        var infectious = Mix(period, (past, lane) => LogShare(past, lane, 1)).Summarise(log => people * Math.Min(Math.Exp(log), 0.5));
        var uninfected = people - exposed.At(0.5) - infectious.At(0.5);
        var immune = susceptible with { Mean = 1 - susceptible.Mean };
        return new[]
        {
            Class("S", susceptible.Summarise(share => Math.Clamp(people * share, 0, uninfected))),
            Class("E", exposed),
            Class("I", infectious),
            Class("R", immune.Summarise(share => Math.Clamp(uninfected - (people * (1 - share)), 0, uninfected))),
        };

        ClassEstimate Class(string name, Estimate size) => new(PathKind.Stochastic, name, ForecastResult.All, Day(k), size);
    })];

    private IEnumerable<int> Latest(int count) => Enumerable.Range(0, _periods.Length).TakeLast(count);

    /// <summary>The normal distribution with the mean and variance of an equal mixture over the draws.</summary>
    private static Moments Mix(List<PastPeriod> period, Func<PastPeriod, int, Moments> ofLane)
    {
        var parts = period.SelectMany(past => past.Draws.Select((_, lane) => ofLane(past, lane))).ToList();
        var mean = parts.Average(part => part.Mean);
        return new Moments(mean, parts.Average(part => part.Variance + Math.Pow(part.Mean - mean, 2)));
    }

    /// <summary>In steady growth, E is infections a day times half a generation over √R, and I is the same over R.</summary>
    private Moments LogShare(PastPeriod past, int lane, double powerOfR)
    {
        var infections = Moments.Of(past.LogInfections, lane);
        var perOutcome = _data.Disease.GenerationDays / 2 / (_data.Pool * past.Draws[lane].OutcomeFactor);
        return infections with { Mean = infections.Mean + Math.Log(perOutcome) - (powerOfR * past.LogReproduction.Mean[lane]) };
    }

    private double Day(int k) => (k + 1 - _periods.Length) * _data.PeriodDays;

    private sealed record PastPeriod(
        SeriesParameters[] Draws,
        LanePrediction Prediction,
        SmoothedValue LogReproduction,
        SmoothedValue LogInfections,
        SmoothedValue Susceptible);

    private sealed record Moments(double Mean, double Variance)
    {
        private static readonly double[] Scores = [.. Estimate.Levels.Select(level => Normal.InvCDF(0, 1, level))];

        public double Sd => Math.Sqrt(Math.Clamp(Variance, 1e-10, 100));

        public static Moments Of(SmoothedValue value, int lane) => new(value.Mean[lane], value.Variance[lane]);

        /// <summary>The distribution of a rising function of the variable, with its mean by three-point Gauss-Hermite quadrature.</summary>
        public Estimate Summarise(Func<double, double> function)
        {
            var mean = (function(Mean - (Math.Sqrt(3) * Sd)) + (4 * function(Mean)) + function(Mean + (Math.Sqrt(3) * Sd))) / 6;
            return new Estimate(mean, [.. Scores.Select(score => function(Mean + (score * Sd)))]);
        }
    }
}
