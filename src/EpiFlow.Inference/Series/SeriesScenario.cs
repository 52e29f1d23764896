namespace EpiFlow.Inference.Series;

/// <summary>A change in transmission after the origin.</summary>
/// <param name="Factor">Multiplies transmission. 0 or more.</param>
/// <param name="AfterDays">The days after the origin on which the change begins. 0 or more.</param>
internal sealed record SeriesScenario(double Factor, double AfterDays)
{
    /// <summary>The mean log factor over a step that ends some days after the origin.</summary>
    public float LogFactor(double endDay, double stepDays) =>
        (float)(Math.Log(Math.Max(Factor, 1e-6)) * Math.Clamp((endDay - AfterDays) / stepDays, 0, 1));
}
