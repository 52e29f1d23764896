namespace EpiFlow.Inference.Diagnostics;

/// <summary>One quantity's posterior moments and quantiles, with its convergence diagnostics.</summary>
internal sealed record ParameterSummary(
    string Name, double Mean, double Sd, double Q05, double Q50, double Q95, double Rhat, double EssBulk, double EssTail);
