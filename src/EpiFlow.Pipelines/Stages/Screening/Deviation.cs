namespace EpiFlow.Pipelines.Stages.Screening;

/// <summary>How far a count lies from what the counts before it predict, on the scale of log(count + 1).</summary>
/// <param name="Sd">The standard deviation of the prediction's error on that scale.</param>
internal readonly record struct Deviation(double Count, double Expected, double Sd)
{
    /// <summary>An epidemic can treble against its trend in a period, so a smaller factor is never taken for a mistake.</summary>
    public const double ExtremeFactor = 3.3;

    public const double SurprisingFactor = 1.8;

    /// <summary>One cluster can move a small count by any factor, so a smaller difference is never remarked on.</summary>
    public const double MinDifference = 20;

    private const double ExtremeScore = 4;
    private const double SurprisingScore = 3;

    /// <summary>Real errors have heavier tails than the normal density, so that is held level beyond this score.</summary>
    private const double MaxDensityScore = 2;

    public double LogRatio => Math.Log((Math.Max(Count, 0) + 1) / (Expected + 1));

    /// <summary>The distance in standard deviations.</summary>
    public double Score => Math.Abs(LogRatio) / Sd;

    /// <summary>Almost surely a mistake.</summary>
    public bool IsExtreme => Differs(ExtremeFactor) && Score > ExtremeScore;

    public bool IsSurprising => Differs(SurprisingFactor) && Score > SurprisingScore;

    /// <summary>The probability of exactly this whole number: the lognormal density φ(score) / (sd × (count + 1)).</summary>
    public double Probability =>
        Math.Exp(-0.5 * Math.Pow(Math.Min(Score, MaxDensityScore), 2)) / (Math.Sqrt(Math.Tau) * Sd * (Count + 1));

    public bool Differs(double factor) => Math.Abs(LogRatio) > Math.Log(factor) && Math.Abs(Count - Expected) >= MinDifference;
}
