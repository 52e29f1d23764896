using System.Text.Json.Serialization;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EpiFlow.Models.Priors;

internal enum PriorFamily
{
    Normal,
    LogNormal,
    Uniform,
    Gamma,
    Beta,
    Exponential,
}

/// <summary>A prior on one parameter, cut to its bounds and renormalised within them.</summary>
internal sealed class Prior
{
    private const double MinMass = 1e-9;

    // A normal's location and scale, which for a log-normal are those of the log.
    private readonly double _location;
    private readonly double _scale;

    // A gamma's shape and rate, or a beta's two shapes. An exponential is a gamma of shape 1.
    private readonly double _alpha;
    private readonly double _beta;

    private readonly double _logNormaliser;

    /// <summary>Checks the prior. A uniform one ignores the mean and the sd, and an exponential one the sd.</summary>
    /// <exception cref="ModelException">The numbers describe no distribution.</exception>
    public Prior(
        PriorFamily family, double mean, double sd,
        double lower = double.NegativeInfinity, double upper = double.PositiveInfinity, string place = "")
    {
        lower = family is PriorFamily.Normal or PriorFamily.Uniform ? lower : Math.Max(lower, 0);
        upper = family == PriorFamily.Beta ? Math.Min(upper, 1) : upper;
        Require(lower < upper, $"the lower bound {lower} must be below the upper bound {upper}.");
        Family = family;
        Lower = lower;
        Upper = upper;
        if (family == PriorFamily.Uniform)
        {
            Require(double.IsFinite(upper - lower), $"a uniform prior needs two finite bounds.");
            Mean = (lower + upper) / 2;
            Sd = (upper - lower) / Math.Sqrt(12);
            _logNormaliser = Math.Log(upper - lower);
            return;
        }

        Require(family == PriorFamily.Normal || mean > 0, $"a prior of this family needs a positive mean, not {mean}.");
        sd = family == PriorFamily.Exponential ? mean : sd;
        Require(double.IsFinite(mean) && double.IsFinite(sd) && sd > 0,
            $"a prior needs a finite mean and a positive sd, not {mean} and {sd}.");
        Mean = mean;
        Sd = sd;

        // A density that is infinite at an end would make that end the posterior's mode, whatever the data.
        switch (family)
        {
            case PriorFamily.Beta:
                Require(sd * sd < mean * (1 - mean), $"a beta prior needs a mean under 1 and an sd under √(mean × (1 - mean)).");
                var total = (mean * (1 - mean) / (sd * sd)) - 1;
                _alpha = Shape(mean * total);
                _beta = Shape((1 - mean) * total);
                Require((_alpha >= 1 || lower > 0) && (_beta >= 1 || upper < 1),
                    $"a beta prior with mean {mean} and sd {sd} has infinite density at 0 or 1. Lower its sd, or bound it inside them.");
                break;
            case PriorFamily.Gamma or PriorFamily.Exponential:
                _alpha = Shape(mean * mean / (sd * sd));
                _beta = _alpha / mean;
                Require(_alpha >= 1 || lower > 0,
                    $"a gamma prior whose sd is above its mean has infinite density at 0. Give it a bound above 0, or use lognormal.");
                break;
            default:
                _scale = family == PriorFamily.LogNormal ? Math.Sqrt(Math.Log(1 + (sd * sd / (mean * mean)))) : sd;
                _location = family == PriorFamily.LogNormal ? Math.Log(mean) - (_scale * _scale / 2) : mean;
                break;
        }

        var mass = Cumulative(upper) - Cumulative(lower);
        Require(mass > MinMass,
            $"the bounds {lower} to {upper} hold almost none of a prior with mean {mean} and sd {sd}; move them or the mean.");
        _logNormaliser = family switch
        {
            PriorFamily.Beta => Math.Log(mass) + SpecialFunctions.BetaLn(_alpha, _beta),
            PriorFamily.Gamma or PriorFamily.Exponential => Math.Log(mass) + SpecialFunctions.GammaLn(_alpha) - (_alpha * Math.Log(_beta)),
            _ => Math.Log(mass * _scale * Math.Sqrt(2 * Math.PI)),
        };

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

    /// <summary>Whether it is best explored in logs: it lives on the positive numbers, and no mode can lie at 0.</summary>
    [JsonIgnore]
    public bool IsLogScaled => Family == PriorFamily.LogNormal || (Family == PriorFamily.Gamma && _alpha != 1);

    public double LogDensity(double value)
    {
        if (!(value >= Lower && value <= Upper) || (Family == PriorFamily.LogNormal && value == 0))
        {
            return double.NegativeInfinity;
        }

        return Family switch
        {
            PriorFamily.Uniform => -_logNormaliser,
            PriorFamily.Normal => NormalExponent(value) - _logNormaliser,
            PriorFamily.LogNormal => NormalExponent(Math.Log(value)) - _logNormaliser - Math.Log(value),
            PriorFamily.Beta => LogPower(value, _alpha - 1) + LogPower(1 - value, _beta - 1) - _logNormaliser,
            _ => LogPower(value, _alpha - 1) - (_beta * value) - _logNormaliser,
        };
    }

    /// <summary>The derivative of <see cref="LogDensity"/> inside the bounds.</summary>
    public double LogDensitySlope(double value) => Family switch
    {
        PriorFamily.Uniform => 0,
        PriorFamily.Normal => (_location - value) / (_scale * _scale),
        PriorFamily.LogNormal => (((_location - Math.Log(value)) / (_scale * _scale)) - 1) / value,
        PriorFamily.Beta => LogPowerSlope(value, _alpha - 1) - LogPowerSlope(1 - value, _beta - 1),
        _ => LogPowerSlope(value, _alpha - 1) - _beta,
    };

    public double Quantile(double probability)
    {
        if (Family == PriorFamily.Uniform)
        {
            return Lower + (probability * (Upper - Lower));
        }

        var level = Cumulative(Lower) + (probability * (Cumulative(Upper) - Cumulative(Lower)));
        var value = Family switch
        {
            PriorFamily.Normal => Normal.InvCDF(_location, _scale, level),
            PriorFamily.LogNormal => Math.Exp(Normal.InvCDF(_location, _scale, level)),
            PriorFamily.Beta => Beta.InvCDF(_alpha, _beta, level),
            _ => Gamma.InvCDF(_alpha, _beta, level),
        };
        return Math.Clamp(value, Lower, Upper);
    }

    // A shape of 1 gives a finite density at the end, which rounding must not turn into zero or infinity.
    private static double Shape(double shape) => Math.Abs(shape - 1) < 1e-9 ? 1 : shape;

    private static double LogPower(double x, double exponent) => exponent == 0 ? 0 : exponent * Math.Log(x);

    private static double LogPowerSlope(double x, double exponent) => exponent == 0 ? 0 : exponent / x;

    private double NormalExponent(double x)
    {
        var score = (x - _location) / _scale;
        return -score * score / 2;
    }

    private double Cumulative(double value) => Family switch
    {
        PriorFamily.Normal => Normal.CDF(_location, _scale, value),
        PriorFamily.LogNormal => Normal.CDF(_location, _scale, Math.Log(value)),
        PriorFamily.Beta => Beta.CDF(_alpha, _beta, value),
        _ => double.IsPositiveInfinity(value) ? 1 : Gamma.CDF(_alpha, _beta, value),
    };
}
