namespace EpiFlow.Forecasts.Distributions;

/// <summary>A median with the ends of its 90% interval.</summary>
internal sealed record Interval(double Median, double Low, double High)
{
    public bool Contains(double value) => value >= Low && value <= High;
}
