using EpiFlow.Forecasts.Distributions;
using EpiFlow.Models;

namespace EpiFlow.Inference.Calibration;

/// <summary>What inference made of one simulated epidemic, beside the truth.</summary>
internal sealed record Trial(bool Converged, IReadOnlyList<ParameterTrial> Parameters, IReadOnlyList<ForecastTrial> Forecasts)
{
    /// <summary>Why the epidemic could not be fitted or forecast, in which case there are no estimates.</summary>
    public ModelException? Failure { get; init; }
}

internal sealed record ParameterTrial(string Name, double Truth, Estimate Posterior);

/// <summary>A series' total for a period after the window. The first such period has <paramref name="Horizon"/> 1.</summary>
internal sealed record ForecastTrial(string Series, int Horizon, double Truth, Estimate Forecast)
{
    /// <summary>The shares of the forecast's paths under the truth, and at or under it. Null for a series that keeps no paths.</summary>
    public (double Under, double UpTo)? Rank { get; init; }

    /// <summary>
    /// How far a central interval held the truth, where a truth that ties with many paths counts in part: the chance that the
    /// randomised probability integral transform (Czado, Gneiting and Held, 2009) falls in it. Its mean is the level itself for a
    /// calibrated forecast, however small the counts.
    /// </summary>
    public double? ShareInside(double level)
    {
        if (Rank is not var (under, upTo))
        {
            return null;
        }

        var overlap = Math.Min(upTo, (1 + level) / 2) - Math.Max(under, (1 - level) / 2);
        return overlap < 0 ? 0 : upTo > under ? overlap / (upTo - under) : 1;
    }
}
