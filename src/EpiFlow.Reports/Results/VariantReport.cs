using EpiFlow.Forecasts.Results;

namespace EpiFlow.Reports.Results;

/// <summary>One fitted variant of the model. Matrices and draws follow the order of <see cref="Parameters"/>.</summary>
internal sealed record VariantReport
{
    public required string Name { get; init; }

    public string Description { get; init; } = "";

    /// <summary>The classes in words, where the model gives them.</summary>
    public IReadOnlyDictionary<string, string> ClassLabels { get; init; } = new Dictionary<string, string>();

    public required FitReport Fit { get; init; }

    /// <summary>Null for a model that weights a fixed design of parameter sets. It has no matrices or modes either.</summary>
    public SamplingReport? Sampling { get; init; }

    public required EvidenceResult Evidence { get; init; }

    /// <summary>Its share of the evidence, and so of the model average.</summary>
    public required double Weight { get; init; }

    public required IReadOnlyList<ParameterReport> Parameters { get; init; }

    public required ForecastResult Outlook { get; init; }

    public double[][] Fisher { get; init; } = [];

    public double[][] Correlations { get; init; } = [];

    /// <summary>The modes of the Fisher matrix in fractional changes, softest first.</summary>
    public IReadOnlyList<FisherMode> Modes { get; init; } = [];

    public IReadOnlyList<WalkReport> Walks { get; init; } = [];

    public bool Converged => Sampling is not { Converged: false };

    /// <summary>How the evidence was found. Weighting a design drawn from the prior is importance sampling.</summary>
    public string EvidenceMethod => Sampling is null ? "importance" : Evidence.Method.ToString().ToLowerInvariant();

    /// <summary>The parameters that the model file lists, which leaves out the steps of random walks, with their places.</summary>
    public IReadOnlyList<(int Index, ParameterReport Item)> Listed => [.. Parameters.Index().Where(entry => entry.Item.Step is null)];

    /// <summary>Every draw of one parameter, chain after chain.</summary>
    public double[] DrawsOf(int parameter) => [.. (Sampling?.Draws ?? []).SelectMany(chain => chain.Select(draw => draw[parameter]))];
}

/// <summary>The model at the mode of the posterior. A number that the model does not have is NaN, and is published as missing.</summary>
internal sealed record FitReport(
    double LogLikelihood, double LogPrior, bool ReachedMode, double IntegrationError, IReadOnlyList<FittedValue> Points);

/// <param name="Draws">Parameter values by chain, iteration and parameter.</param>
internal sealed record SamplingReport(double[][][] Draws, bool Converged, double AcceptanceRate, long Divergences = 0)
{
    /// <summary>Null unless the draws were made by importance resampling.</summary>
    public double? ParetoK { get; init; }
}
