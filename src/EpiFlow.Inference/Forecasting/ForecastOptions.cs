using System.Text.Json.Serialization;

namespace EpiFlow.Inference.Forecasting;

internal sealed record ForecastOptions
{
    /// <summary>How many periods of the first series to forecast beyond the window. At least 1.</summary>
    public int Periods { get; init; } = 3;

    /// <summary>How many posterior draws to carry forward, each with one mean path and one stochastic path. At least 20.</summary>
    public int Draws { get; init; } = 1000;

    /// <summary>Changes in activity to forecast beside the model as it stands. A checkpoint's key lists them one by one.</summary>
    [JsonIgnore]
    public IReadOnlyList<Scenario> Scenarios { get; init; } = [];
}
