namespace EpiFlow.Forecasts.Results;

/// <summary>A parameter's posterior, with the rank-normalised R-hat and the effective sample sizes of its draws.</summary>
internal sealed record ParameterSummary(
    string Name, double Mean, double Sd, double Q05, double Q50, double Q95, double Rhat, double EssBulk, double EssTail);
