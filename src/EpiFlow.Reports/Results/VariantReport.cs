namespace EpiFlow.Reports.Results;

/// <summary>One fitted variant of the model. Matrices and draws follow the order of <see cref="Parameters"/>.</summary>
internal sealed record VariantReport
{
    public required string Name { get; init; }

    public string Description { get; init; } = "";

    /// <summary>The classes in words, where the model gives them.</summary>
    public IReadOnlyDictionary<string, string> ClassLabels { get; init; } = new Dictionary<string, string>();

    public required FitReport Fit { get; init; }

    public required SamplingReport Sampling { get; init; }

    public required EvidenceReport Evidence { get; init; }

    public required IReadOnlyList<ParameterReport> Parameters { get; init; }

    public required Outlook Outlook { get; init; }

    public required IReadOnlyList<ClassPoint> Nowcast { get; init; }

    public required IReadOnlyList<ActivityPoint> Activity { get; init; }

    public required double[][] Fisher { get; init; }

    public required double[][] Correlations { get; init; }

    /// <summary>The modes of the Fisher matrix in fractional changes, softest first.</summary>
    public required IReadOnlyList<ModeReport> Modes { get; init; }

    /// <summary>The parameters that the model file lists, which leaves out the steps of random walks, with their places.</summary>
    public IReadOnlyList<(int Index, ParameterReport Item)> Listed => [.. Parameters.Index().Where(entry => entry.Item.Step is null)];

    /// <summary>Every draw of one parameter, chain after chain.</summary>
    public double[] DrawsOf(int parameter) => [.. Sampling.Draws.SelectMany(chain => chain.Select(draw => draw[parameter]))];
}

/// <summary>The model at the mode of the posterior.</summary>
internal sealed record FitReport(
    double LogLikelihood, double LogPrior, bool Converged, double IntegrationError, IReadOnlyList<FittedPoint> Points);

/// <param name="Residual">How many standard deviations the datum lies from what the model expected, given the earlier data.</param>
internal sealed record FittedPoint(
    string Series, string Cohort, DateOnly PeriodEnd, double Observed, double Mean, double Sd, double Residual);

/// <param name="Draws">Parameter values by chain, iteration and parameter.</param>
internal sealed record SamplingReport(double[][][] Draws, bool Converged, double AcceptanceRate);

internal sealed record EvidenceReport(
    string Method, double LogEvidence, double? StdError, double MeanLogLikelihood, double KlDivergence, double Weight);

/// <param name="Eigenvalue">The Fisher information along the mode.</param>
/// <param name="Changes">The fractional change in each parameter; their squares sum to 1.</param>
internal sealed record ModeReport(double Eigenvalue, double[] Changes);
