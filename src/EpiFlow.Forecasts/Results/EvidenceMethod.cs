namespace EpiFlow.Forecasts.Results;

internal enum EvidenceMethod
{
    Bridge,
    Thermodynamic,
    Laplace,
}
