using MathNet.Numerics.Distributions;

namespace EpiFlow.Models.Priors;

internal enum PriorFamily
{
    Normal,
    LogNormal,
    Uniform,
}

/// <summary>A prior on one parameter, cut to its bounds and renormalised within them.</summary>
internal sealed class Prior
{
    // A log-normal is a normal on the log scale; the location, scale and bounds below are on the family's own scale.
    private readonly double _location;
    private readonly double _scale;
    private readonly double _logNormaliser;

    /// <summary>Checks the prior. A uniform one ignores <paramref name="mean"/> and <paramref name="sd"/>.</summary>
    /// <exception cref="ModelException">The numbers describe no distribution.</exception>
    public Prior(
        PriorFamily family, double mean, double sd,
        double lower = double.NegativeInfinity, double upper = double.PositiveInfinity, string place = "")
    {
        lower = family == PriorFamily.LogNormal ? Math.Max(lower, 0) : lower;
        Require(lower < upper, $"the lower bound {lower} must be below the upper bound {upper}.");
        (Family, Lower, Upper) = (family, lower, upper);
        if (family == PriorFamily.Uniform)
        {
            Require(double.IsFinite(upper - lower), $"a uniform prior needs two finite bounds.");
            (Mean, Sd, _logNormaliser) = ((lower + upper) / 2, (upper - lower) / Math.Sqrt(12), Math.Log(upper - lower));
            return;
        }

        Require(double.IsFinite(mean) && double.IsFinite(sd) && sd > 0,
            $"a prior needs a finite mean and a positive sd, not {mean} and {sd}.");
        Require(family != PriorFamily.LogNormal || mean > 0, $"a log-normal prior needs a positive mean, not {mean}.");
        (Mean, Sd) = (mean, sd);
        _scale = family == PriorFamily.LogNormal ? Math.Sqrt(Math.Log(1 + (sd * sd / (mean * mean)))) : sd;
        _location = family == PriorFamily.LogNormal ? Math.Log(mean) - (_scale * _scale / 2) : mean;
        var mass = Below(upper) - Below(lower);
        Require(mass > 1e-9,
            $"the bounds {lower} to {upper} hold almost none of a prior with mean {mean} and sd {sd}; move them or the mean.");
        _logNormaliser = Math.Log(mass * _scale * Math.Sqrt(2 * Math.PI));

        void Require(bool holds, FormattableString problem)
        {
            if (!holds)
            {
                throw new ModelException(place, FormattableString.Invariant(problem));
            }
        }
    }

    public PriorFamily Family { get; }

    /// <summary>The arithmetic mean before the bounds are applied.</summary>
    public double Mean { get; }

    /// <summary>The standard deviation before the bounds are applied.</summary>
    public double Sd { get; }

    public double Lower { get; }

    public double Upper { get; }

    /// <summary>Half the width of its central 68%, which stands for the standard deviation within the bounds.</summary>
    public double Spread => (Quantile(0.84) - Quantile(0.16)) / 2;

    public double LogDensity(double value)
    {
        if (!(value >= Lower && value <= Upper) || (Family == PriorFamily.LogNormal && value == 0))
        {
            return double.NegativeInfinity;
        }

        if (Family == PriorFamily.Uniform)
        {
            return -_logNormaliser;
        }

        var scaled = OnScale(value);
        var score = (scaled - _location) / _scale;
        return (-score * score / 2) - _logNormaliser - (Family == PriorFamily.LogNormal ? scaled : 0);
    }

    /// <summary>The derivative of <see cref="LogDensity"/> inside the bounds.</summary>
    public double LogDensitySlope(double value) => Family switch
    {
        PriorFamily.Uniform => 0,
        PriorFamily.Normal => (_location - value) / (_scale * _scale),
        _ => (((_location - Math.Log(value)) / (_scale * _scale)) - 1) / value,
    };

    public double Quantile(double probability)
    {
        if (Family == PriorFamily.Uniform)
        {
            return Lower + (probability * (Upper - Lower));
        }

        var scaled = Normal.InvCDF(_location, _scale, Below(Lower) + (probability * (Below(Upper) - Below(Lower))));
        return Math.Clamp(Family == PriorFamily.LogNormal ? Math.Exp(scaled) : scaled, Lower, Upper);
    }

    private double OnScale(double value) => Family == PriorFamily.LogNormal ? Math.Log(value) : value;

    private double Below(double value) => Normal.CDF(_location, _scale, OnScale(value));
}
