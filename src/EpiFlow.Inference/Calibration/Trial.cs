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
internal sealed record ForecastTrial(string Series, int Horizon, double Truth, Estimate Forecast);
