using EpiFlow.Forecasts.Vintages;

namespace EpiFlow.Forecasts.Panels;

/// <summary>
/// A vintage made ready for forecasting: the regions that have data, in counts, with late reports corrected. They are in the order of
/// their codes, so that no sum depends on the order in which they were listed. A table over the panel is one array, period by period,
/// with region r of period t in <c>t * Width + r</c>.
/// </summary>
internal sealed class RegionPanel
{
    public const double YearDays = 365.25;

    private readonly int _listed;

    public RegionPanel(Vintage vintage)
    {
        _listed = vintage.Regions.Count;
        PeriodDays = vintage.PeriodDays;
        LastPeriodEnd = vintage.LastPeriodEnd;

        CountSeries[] all = [.. vintage.Regions.Select(region => new CountSeries(vintage, region))];
        Positions = [.. Enumerable.Range(0, all.Length).Where(k => all[k].HasData).OrderBy(k => all[k].Code, StringComparer.Ordinal)];
        Regions = [.. Positions.Select(k => all[k])];
        Width = Regions.Count;
        Periods = Width == 0 ? 0 : Regions[0].Counts.Length;
        Shortfalls = LateReports.Estimate(
            [.. Positions.Select(k => vintage.Regions[k])], [.. Regions.Select(region => region.Unit)], PeriodDays);
        foreach (var (region, shortfall) in Regions.Zip(Shortfalls))
        {
            for (var age = 0; age < Math.Min(shortfall.LogFactors.Length, Periods); age++)
            {
                region.Counts[^(age + 1)] *= Math.Exp(shortfall.LogFactors[age]);
            }
        }

        Logs = LogTable(region => region.Counts);
        ActivePeriods = Math.Max(Logs.Chunk(Math.Max(Width, 1)).Count(period => period.Any(log => log > 0)), 1);
        Trends = new Trends(Logs, Width, PeriodDays);
    }

    public int PeriodDays { get; }

    public DateOnly LastPeriodEnd { get; }

    public int Periods { get; }

    /// <summary>The periods in which anything was counted, and at least 1: how much history there is to learn from.</summary>
    public int ActivePeriods { get; }

    /// <summary>The number of regions.</summary>
    public int Width { get; }

    public IReadOnlyList<CountSeries> Regions { get; }

    /// <summary>Where each region stands in the vintage's own list.</summary>
    public IReadOnlyList<int> Positions { get; }

    public IReadOnlyList<Shortfall> Shortfalls { get; }

    /// <summary>The table of log(1 + count), with NaN where it is unknown.</summary>
    public double[] Logs { get; }

    public Trends Trends { get; }

    public double Weeks(double periods) => periods * PeriodDays / 7;

    /// <summary>The number of the day on which a period ends, as <see cref="DateOnly.DayNumber"/> counts.</summary>
    public int EndDay(int period) => LastPeriodEnd.DayNumber - ((Periods - 1 - period) * PeriodDays);

    /// <summary>A table of predictors. What is unknown becomes 0, and so has no effect.</summary>
    public double[] Table(Func<int, double> ofEntry)
    {
        var table = new double[Periods * Width];
        for (var k = 0; k < table.Length; k++)
        {
            table[k] = ofEntry(k) is var value && double.IsFinite(value) ? value : 0;
        }

        return table;
    }

    public double[] LogTable(Func<CountSeries, double[]?> series)
    {
        var table = new double[Periods * Width];
        for (var r = 0; r < Width; r++)
        {
            var counts = series(Regions[r]);
            for (var t = 0; t < Periods; t++)
            {
                table[(t * Width) + r] = counts is null ? double.NaN : Math.Log(1 + counts[t]);
            }
        }

        return table;
    }

    /// <summary>A result for each of the vintage's regions, in its order, and null for those without data.</summary>
    public IReadOnlyList<T?> InVintageOrder<T>(Func<int, T?> ofRegion)
        where T : class
    {
        var results = new T?[_listed];
        for (var r = 0; r < Width; r++)
        {
            results[Positions[r]] = ofRegion(r);
        }

        return results;
    }
}
