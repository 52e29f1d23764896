using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Forecasting;
using EpiFlow.Inference.Sampling;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Simulation;

namespace EpiFlow.Inference.Calibration;

/// <summary>An experiment to repeat: draw an epidemic from a model, fit the same model to its start, and forecast the rest.</summary>
/// <param name="Model">The model that is both drawn from and fitted.</param>
/// <param name="Series">What is observed in the window. Only the number of their values is read.</param>
internal sealed record CalibrationDesign(ModelDefinition Model, IReadOnlyList<ObservedSeries> Series)
{
    /// <summary>True values by name. Every other parameter is drawn from its prior for each epidemic.</summary>
    public IReadOnlyDictionary<string, double> Given { get; init; } = new Dictionary<string, double>();

    public SimulationMethod Method { get; init; }

    public FitOptions Fit { get; init; } = new();

    public SampleOptions Sample { get; init; } = new();

    public ForecastOptions Forecast { get; init; } = new();

    /// <summary>The end of the forecast.</summary>
    public double LastDay => Series[0].End + (Forecast.Periods * Series[0].Period);
}
