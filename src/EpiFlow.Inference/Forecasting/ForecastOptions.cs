using System.Text.Json.Serialization;
using EpiFlow.Models.Definition;

namespace EpiFlow.Inference.Forecasting;

internal sealed record ForecastOptions
{
    /// <summary>How many periods of the first series to forecast beyond the window. At least 1.</summary>
    public int Periods { get; init; } = 3;

    /// <summary>How many stochastic paths to draw, each from a posterior draw. At least 20.</summary>
    public int Draws { get; init; } = 1000;

    /// <summary>Changes in activity to forecast beside the model as it stands. A checkpoint's key lists them one by one.</summary>
    [JsonIgnore]
    public IReadOnlyList<Scenario> Scenarios { get; init; } = [];

    /// <summary>The model's own derived quantities. They are here and not in the model because no earlier stage depends on them.</summary>
    [JsonIgnore]
    public IReadOnlyList<DerivedQuantity> Derived { get; init; } = [];
}
