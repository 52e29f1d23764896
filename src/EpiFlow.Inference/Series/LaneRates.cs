using System.Numerics;

namespace EpiFlow.Inference.Series;

/// <summary>The model's coefficients for one time step, with a parameter set in each vector lane.</summary>
internal sealed class LaneRates
{
    private const double MaxStepDays = 3.5;

    /// <summary>The time in which a trend in transmission fades.</summary>
    private const double TrendDays = 12;

    /// <summary>Each generation, imports add this share of everyone to the daily infections, so that an epidemic can return.</summary>
    private const double ImportedShare = 2e-6;

    /// <summary>They never add more than this to the daily outcomes, so that a run of zeros is forecast to go on.</summary>
    private const double MaxImportedOutcomes = 0.02;

    /// <param name="data">The region.</param>
    /// <param name="draws">No more than there are lanes. The last fills any that are left.</param>
    public LaneRates(SeriesData data, IReadOnlyList<SeriesParameters> draws)
    {
        var disease = data.Disease;
        StepsPerHalfPeriod = (int)Math.Ceiling(data.PeriodDays / 2.0 / Math.Min(MaxStepDays, 2 * disease.GenerationDays));
        var days = data.PeriodDays / 2.0 / StepsPerHalfPeriod;
        var weeks = days / 7;
        StepDays = (float)days;
        TrendKept = new Vector<float>((float)Math.Exp(-days / TrendDays));

        // Near R = 1, a change in log R changes weekly growth by 7 / generation time as much.
        var perGrowth = disease.GenerationDays / 7;

        // A stage that keeps d / (d + step) of itself in each step has a mean delay of exactly d, and is stable at any step.
        EarlyKept = Lanes(draw => 1 / (1 + (days / data.EarlyDays)));
        LateKept = Lanes(draw => 1 / (1 + (days / (data.LateDays * draw.DelayFactor))));
        Depletion = Lanes(draw => days / (data.Pool * draw.OutcomeFactor));
        Imports = Lanes(draw => Math.Min(ImportedShare * data.Pool, MaxImportedOutcomes) * days / disease.GenerationDays);
        Waning = Lanes(draw => 1 - Math.Exp(-days / (disease.ImmunityDays * draw.ImmunityFactor)));
        Seasonality = Lanes(draw => disease.Seasonality * draw.SeasonalityFactor);
        UsualTransmission = Lanes(draw => -2 * Math.Log(data.UsualSusceptible(draw)));
        TransmissionKept = Lanes(draw => Math.Exp(-days / draw.ReversionDays));
        TransmissionVariance = Lanes(draw => Math.Pow(draw.Volatility * perGrowth, 2) * weeks);
        TrendVariance = Lanes(draw => Math.Pow(draw.TrendVolatility * perGrowth / 7, 2) * weeks);
        LevelVariance = Lanes(draw => Math.Pow(draw.LevelVolatility, 2) * weeks);
        RatioVariance = Lanes(draw => Math.Pow(draw.LeadingDrift, 2) * weeks);
        NoiseVariance = Lanes(draw => draw.Noise * draw.Noise);
        LeadingNoiseVariance = Lanes(draw => draw.LeadingNoise * draw.LeadingNoise);
        Dispersion = Lanes(draw => draw.Dispersion);
        FirstSusceptible = Lanes(data.FirstSusceptible);
        FirstTransmissionVariance = Lanes(draw => Math.Pow(draw.FirstGrowthSd * perGrowth, 2));

        Vector<float> Lanes(Func<SeriesParameters, double> value)
        {
            Span<float> lanes = stackalloc float[Vector<float>.Count];
            for (var lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] = (float)value(draws[Math.Min(lane, draws.Count - 1)]);
            }

            return new Vector<float>(lanes);
        }
    }

    public int StepsPerHalfPeriod { get; }

    public float StepDays { get; }

    public Vector<float> EarlyKept { get; }

    public Vector<float> LateKept { get; }

    /// <summary>The share of everyone that a step takes from the susceptible, for each outcome a day.</summary>
    public Vector<float> Depletion { get; }

    public Vector<float> Imports { get; }

    public Vector<float> Waning { get; }

    public Vector<float> Seasonality { get; }

    /// <summary>The log of the basic reproduction number at which the series would hold its usual level.</summary>
    public Vector<float> UsualTransmission { get; }

    public Vector<float> TransmissionKept { get; }

    public Vector<float> TrendKept { get; }

    public Vector<float> TransmissionVariance { get; }

    public Vector<float> TrendVariance { get; }

    public Vector<float> LevelVariance { get; }

    public Vector<float> RatioVariance { get; }

    public Vector<float> NoiseVariance { get; }

    public Vector<float> LeadingNoiseVariance { get; }

    public Vector<float> Dispersion { get; }

    public Vector<float> FirstSusceptible { get; }

    public Vector<float> FirstTransmissionVariance { get; }
}
