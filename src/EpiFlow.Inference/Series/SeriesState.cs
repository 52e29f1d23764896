using System.Numerics;
using System.Runtime.CompilerServices;
using EpiFlow.Forecasts.Panels;

namespace EpiFlow.Inference.Series;

/// <summary>
/// The ready-made model's dynamics, linearised about the present mean. It is SEIRS with susceptibility spread exponentially, so that
/// R = β s² for a susceptible share s, and with E and I in the proportion of steady growth, so that r = 2 (√R - 1) / generation time.
/// Infections pass through three stages before they are counted. Flows are in outcomes a day, and their covariance is that of their logs.
/// </summary>
internal sealed class SeriesState
{
    /// <summary>How uncertain one day's loss of susceptibles is, as a multiple of itself: some waves go further than others.</summary>
    private const float DepletionSd = 3.75f;

    public const int Infections = 0;
    public const int Early = 1;
    public const int Middle = 2;
    public const int Outcomes = 3;
    public const int Susceptible = 4;

    /// <summary>log β, less its usual level and its season.</summary>
    public const int Transmission = 5;

    public const int Trend = 6;

    /// <summary>The log of the leading series' count for each outcome.</summary>
    public const int Ratio = 7;

    /// <summary>Fast growth or decline is less steady: weekly growth g changes by a further this multiple of g each week.</summary>
    private const float Fragility = 0.4f;

    /// <summary>A fast rise slows itself, as people take care: log β falls at this multiple of r (√R - 1) a day.</summary>
    private const float Brake = 0.8f;

    private const float FirstSusceptibleSd = 0.02f;

    private static readonly Vector<float> One = Vector<float>.One;

    private readonly SeriesData _data;
    private readonly LaneRates _rates;
    private readonly Vector<float>[] _mean;
    private double _day;

    /// <summary>The state in the middle of the first period: steady at about the first count, and unsure which way it is going.</summary>
    public SeriesState(SeriesData data, LaneRates rates)
    {
        _data = data;
        _rates = rates;
        _mean = new Vector<float>[data.Series.Leading is null ? Ratio : Ratio + 1];
        _day = data.EndDay(data.First) - (data.PeriodDays / 2.0);
        Covariance = new LaneCovariance(_mean.Length);

        _mean.AsSpan(0, Outcomes + 1).Fill(new Vector<float>((float)(Math.Max(data.Series.Counts[data.First], 0.1) / data.PeriodDays)));
        _mean[Susceptible] = rates.FirstSusceptible;
        _mean[Transmission] = -(2 * Vector.Log(rates.FirstSusceptible)) - rates.UsualTransmission;
        Covariance.AddVariance(Susceptible, FirstSusceptibleSd * FirstSusceptibleSd * One);
        Covariance.AddVariance(Transmission, rates.FirstTransmissionVariance);
        Covariance.AddVariance(Outcomes, One);

        // In steady growth r, a stage with delay d stands at 1 / (1 + r d) of the flow into it.
        var lateGrowth = (float)(data.LateDays / data.Disease.GenerationDays) * One;
        var earlyGrowth = (float)(data.EarlyDays / data.Disease.GenerationDays) * One;
        var season = rates.Seasonality * Season();
        for (var stage = Middle; stage >= Infections; stage--)
        {
            var growth = stage == Infections ? earlyGrowth : lateGrowth;
            _mean[stage] = _mean[stage + 1] * Vector.Exp(Bound(growth * season, -1, 1));
            Covariance.Combine(stage, Vector<float>.Zero, stage + 1, One);
            Covariance.Combine(stage, One, Transmission, growth);
        }
    }

    public LaneCovariance Covariance { get; }

    /// <summary>The log of a factor on transmission, for a scenario.</summary>
    public float Intervention { get; set; }

    public Vector<float> this[int variable] => _mean[variable];

    public Vector<float> LogReproduction() => LogTransmission() + (2 * Vector.Log(_mean[Susceptible]));

    public void CopyFrom(SeriesState other)
    {
        other._mean.CopyTo(_mean, 0);
        Covariance.CopyFrom(other.Covariance);
        _day = other._day;
    }

    /// <summary>Sets the ratio from the leading series' first count, which so tells nothing else.</summary>
    public void StartRatio(Vector<float> logRatio)
    {
        _mean[Ratio] = logRatio;
        Covariance.Combine(Ratio, Vector<float>.Zero, Early, -One);
        Covariance.AddVariance(Ratio, One);
    }

    /// <summary>Moves the mean to where an observation puts it. The next step is linearised there: the filter restarts.</summary>
    public void Shift(ReadOnlySpan<Vector<float>> shifts)
    {
        for (var k = 0; k < _mean.Length; k++)
        {
            _mean[k] = k <= Outcomes ? Bound(_mean[k] * Vector.Exp(Bound(shifts[k], -5, 5)), 1e-6f, 1e12f) : _mean[k] + shifts[k];
        }

        _mean[Susceptible] = Bound(_mean[Susceptible], 0.05f, 1);
        _mean[Transmission] = Bound(_mean[Transmission], -4, 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step()
    {
        var mean = _mean;
        var rates = _rates;
        var covariance = Covariance;
        var halfGenerations = 2 * rates.StepDays / (float)_data.Disease.GenerationDays;
        _day += rates.StepDays / 2;
        var rootTransmission = Vector.Exp(0.5f * LogTransmission());
        _day += rates.StepDays / 2;

        var rootReproduction = Vector.MinNative(rootTransmission * mean[Susceptible], 5 * One);
        var growth = halfGenerations * (rootReproduction - One);
        var local = mean[Infections] * Vector.Exp(growth);
        mean[Infections] = Bound(local + rates.Imports, 1e-6f, 1e12f);
        var localShare = Vector.MinNative(local / mean[Infections], One);
        covariance.Combine(Infections, localShare, Transmission, localShare * (0.5f * halfGenerations) * rootReproduction);
        covariance.Combine(Infections, One, Susceptible, localShare * halfGenerations * rootTransmission);
        covariance.AddSharedVariance(Outcomes + 1, rates.LevelVariance);

        var used = Vector.MinNative(mean[Infections] * rates.Depletion, 0.3f * mean[Susceptible]);
        mean[Susceptible] += (rates.Waning * (One - mean[Susceptible])) - used;
        covariance.Combine(Susceptible, One - rates.Waning, Infections, -used);
        covariance.AddVariance(Susceptible, DepletionSd * DepletionSd / rates.StepDays * used * used);

        Pass(Early, rates.EarlyKept);
        Pass(Middle, rates.LateKept);
        Pass(Outcomes, rates.LateKept);

        var unsteadiness = Fragility * 2 * (rootReproduction - One);
        var braking = Brake * Vector.MaxNative(growth, Vector<float>.Zero) * (rootReproduction - One);
        mean[Transmission] = (rates.TransmissionKept * mean[Transmission]) + (rates.StepDays * mean[Trend]) - braking;
        mean[Trend] *= rates.TrendKept;
        covariance.Combine(Transmission, rates.TransmissionKept, Trend, rates.StepDays * One);
        covariance.Combine(Trend, rates.TrendKept, Transmission, Vector<float>.Zero);
        covariance.AddVariance(Transmission, rates.TransmissionVariance + (unsteadiness * unsteadiness * (rates.StepDays / 7)));
        covariance.AddVariance(Trend, rates.TrendVariance);
        if (mean.Length > Ratio)
        {
            covariance.AddVariance(Ratio, rates.RatioVariance);
        }
    }

    private static Vector<float> Bound(Vector<float> value, float min, float max) => Vector.ClampNative(value, min * One, max * One);

    private void Pass(int stage, Vector<float> kept)
    {
        var staying = kept * _mean[stage];
        _mean[stage] = staying + ((One - kept) * _mean[stage - 1]);
        var share = staying / _mean[stage];
        Covariance.Combine(stage, share, stage - 1, One - share);
    }

    private Vector<float> LogTransmission() =>
        _rates.UsualTransmission + _mean[Transmission] + (_rates.Seasonality * Season()) + (Intervention * One);

    private float Season() => MathF.Cos((float)(Math.Tau * (_day - _data.Disease.PeakDay) / RegionPanel.YearDays));
}
