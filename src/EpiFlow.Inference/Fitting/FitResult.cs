using EpiFlow.Models.Likelihood;

namespace EpiFlow.Inference.Fitting;

/// <summary>The mode of the posterior, and what the data say about the parameters there. Arrays follow the parameters' order.</summary>
internal sealed record FitResult
{
    public required double[] Map { get; init; }

    public required double LogLikelihood { get; init; }

    public required double LogPrior { get; init; }

    public required bool Converged { get; init; }

    public required double[][] Fisher { get; init; }

    /// <summary>Each value times the square root of its Fisher information: at 100, a change of 1% is noticed by the data.</summary>
    public required double[] Sensitivities { get; init; }

    /// <summary>The steps that later stages use.</summary>
    public required Resolution Resolution { get; init; }

    /// <summary>How far the log-likelihood at those steps is from its value at much finer ones.</summary>
    public required double IntegrationError { get; init; }

    /// <summary>Every observation in the window beside the model.</summary>
    public required IReadOnlyList<FittedValue> Fitted { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>An observation beside the model at the mode.</summary>
/// <param name="Series">The series' name.</param>
/// <param name="Row">The label of the filter's row.</param>
/// <param name="Day">The period's end.</param>
/// <param name="Observed">The datum.</param>
/// <param name="Mean">The value on the mean path.</param>
/// <param name="Sd">The model's standard deviation about that mean.</param>
/// <param name="Residual">How many standard deviations the datum lies from what the model expected, given the earlier data.</param>
internal sealed record FittedValue(string Series, string Row, double Day, double Observed, double Mean, double Sd, double Residual);
