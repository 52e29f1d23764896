using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;

namespace EpiFlow.Reports.Results;

/// <summary>An inferred number before and after the data.</summary>
internal sealed record ParameterReport
{
    /// <summary>The name in the model file, which the values of a per-cohort parameter share.</summary>
    public required string Family { get; init; }

    /// <summary>Null for a parameter that all cohorts share.</summary>
    public string? Cohort { get; init; }

    public string Name => Cohort is null ? Family : $"{Family}[{Cohort}]";

    public string? Label { get; init; }

    public string? Meaning => Label is null || Cohort is null ? Label : $"{Label}, {Cohort}";

    public string? Unit { get; init; }

    /// <summary>Null but for a step of a random walk. Those come by the dozen, so the workbook keeps them apart.</summary>
    public WalkStep? Step { get; init; }

    /// <summary>Whether it is the size of a noise, which can grow to excuse a wrong count.</summary>
    public bool IsNoise { get; init; }

    public required PriorReport Prior { get; init; }

    public double? Map { get; init; }

    public required ParameterSummary Summary { get; init; }

    public Interval Posterior => new(Summary.Q50, Summary.Q05, Summary.Q95);

    /// <summary>Null for a model with no Fisher matrix.</summary>
    public double? Sensitivity { get; init; }

    /// <summary>How far the mean moved from the prior's, in the prior's standard deviations.</summary>
    public required double Shift { get; init; }

    /// <summary>The posterior's standard deviation as a share of the prior's.</summary>
    public required double SdRatio { get; init; }
}

/// <param name="Walk">The walk in words.</param>
internal sealed record WalkStep(string Walk, DateOnly End);

/// <param name="Mean">The mean as the model file states it, before any bounds.</param>
/// <param name="Interval">The median and 90% interval within the bounds.</param>
/// <param name="Density">The probability density at a value.</param>
internal sealed record PriorReport(string Family, double Mean, Interval Interval, Func<double, double> Density);
