namespace EpiFlow.Inference.Numerics;

internal static class LogSum
{
    /// <summary>The log of a sum, from the logs of terms that would underflow.</summary>
    public static double Of(IReadOnlyList<double> logs)
    {
        var greatest = logs.DefaultIfEmpty(double.NegativeInfinity).Max();
        return double.IsFinite(greatest) ? greatest + Math.Log(logs.Sum(log => Math.Exp(log - greatest))) : greatest;
    }
}
