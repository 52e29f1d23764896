namespace EpiFlow.Inference.Sampling.Surrogates;

/// <summary>The surrogate beside the exact log-likelihood, at a point in free coordinates.</summary>
internal sealed record SurrogateError(double[] Free, double Surrogate, double Exact);
