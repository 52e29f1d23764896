using EpiFlow.Forecasts.Vintages;

namespace EpiFlow.Forecasts.Panels;

/// <summary>
/// One region's history as forecasters want it: in counts, with NaN where nothing is known, and cleared of reporting faults.
/// </summary>
internal sealed class CountSeries
{
    /// <summary>The newest periods that are kept, which bounds the work: 15 years of weeks, or over two years of days.</summary>
    public const int MaxPeriods = 800;

    /// <summary>
    /// The people behind a rate whose population is not given. It sets only how much chance variation is expected at first.
    /// </summary>
    private const double NominalPopulation = 5e6;

    private readonly WeekdayPattern _weekdays;

    /// <param name="vintage">Gives the periods and the units. Its regions are not read.</param>
    /// <param name="region">The history.</param>
    public CountSeries(Vintage vintage, RegionHistory region)
    {
        Code = region.Code;
        People = region.Population > 0 ? region.Population : null;
        var values = Newest(region.Values);
        Unit = UnitOf(values, vintage.RatePer);
        Population = (vintage.RatePer ?? People) / Unit;
        IsWhole = vintage.RatePer is null && values.All(value => double.IsNaN(value) || double.IsInteger(value));

        double[] counts = [.. values.Select(value => value / Unit)];
        _weekdays = new WeekdayPattern(counts, vintage.PeriodDays);
        Counts = ReportingFaults.Clear(_weekdays.Remove(counts));
        if (region.Leading is { } given && given.Any(value => value > 0))
        {
            var leading = Newest(given);
            var unit = UnitOf(leading, vintage.RatePer);
            double[] leadingCounts = [.. leading.Select(value => value / unit)];
            Leading = ReportingFaults.Clear(new WeekdayPattern(leadingCounts, vintage.PeriodDays).Remove(leadingCounts));
        }
    }

    public string Code { get; }

    /// <summary>What one count is in the series' own units: 1, unless it is a rate or has values between 0 and 1.</summary>
    public double Unit { get; }

    /// <summary>Whether it is a series of whole counts.</summary>
    public bool IsWhole { get; }

    /// <summary>The region's population, where it is known.</summary>
    public double? People { get; }

    /// <summary>The people among whom <see cref="Counts"/> arise: fewer than <see cref="People"/> for a rate that was rounded.</summary>
    public double? Population { get; }

    /// <summary>By period, oldest first.</summary>
    public double[] Counts { get; }

    /// <summary>Null where there is no leading series, or it has only zeros.</summary>
    public double[]? Leading { get; }

    public bool HasData => Counts.Any(double.IsFinite);

    /// <summary>
    /// The variance of log(1 + Y) for Poisson Y, roughly. It stays above zero, since an estimated mean of zero may be wrong.
    /// </summary>
    public static double PoissonVariance(double mean) => (mean + 0.1) / ((mean + 1) * (mean + 1));

    /// <summary>Turns log(1 + count) back into the series' own units, for a period that may lie after the history.</summary>
    public double ValueOf(double logCount, int period) =>
        Math.Max(Math.Exp(Math.Min(logCount, 40)) - 1, 0) * _weekdays.Factor(period) * Unit;

    private static double[] Newest(double?[] values) =>
        [.. values.TakeLast(MaxPeriods).Select(value => value is { } number && double.IsFinite(number) ? number : double.NaN)];

    /// <summary>The power of ten, 1 or less, to which the values were rounded. A rate tells nothing finer than that.</summary>
    private static double RoundingStep(double[] values)
    {
        var step = 1.0;
        while (step > 1e-4 && values.Any(value => Math.Abs((value / step) - Math.Round(value / step)) > 1e-3))
        {
            step /= 10;
        }

        return step;
    }

    private double UnitOf(double[] values, double? ratePer)
    {
        var smallest = values.Where(value => value > 0).DefaultIfEmpty(1).Min();
        if (ratePer is not { } per)
        {
            return Math.Clamp(smallest, 1e-9, 1);
        }

        // Where a rate touches zero, its smallest step up is likely to be one count.
        var oneCount = per / People ?? (values.Contains(0) ? smallest : per / NominalPopulation);
        return Math.Max(oneCount, RoundingStep(values));
    }
}
