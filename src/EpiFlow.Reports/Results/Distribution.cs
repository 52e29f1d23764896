namespace EpiFlow.Reports.Results;

/// <summary>An uncertain number, by its mean and its quantiles at <see cref="Levels"/>.</summary>
internal sealed record Distribution(double Mean, IReadOnlyList<double> Quantiles)
{
    /// <summary>The 23 levels that forecast hubs ask for.</summary>
    public static IReadOnlyList<double> Levels { get; } =
        [0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99];

    public double Q05 => Quantiles[2];

    public double Q25 => Quantiles[6];

    public double Median => Quantiles[11];

    public double Q75 => Quantiles[16];

    public double Q95 => Quantiles[20];

    public Interval Central => new(Median, Q05, Q95);
}

/// <summary>A median with the ends of its 90% interval.</summary>
internal sealed record Interval(double Median, double Low, double High)
{
    public bool Contains(double value) => value >= Low && value <= High;
}
