using System.Numerics.Tensors;
using EpiFlow.Forecasts.Panels;
using EpiFlow.Forecasts.Vintages;

namespace EpiFlow.Inference.Series;

/// <summary>One region's counts, with what the ready-made model takes from them before it filters them.</summary>
internal sealed class SeriesData
{
    /// <summary>Susceptibles are assumed to last for at least this multiple of the worst half-year so far.</summary>
    private const double MinPoolMultiple = 2;

    /// <summary>The same multiple where nothing else tells how many outcomes there could be.</summary>
    private const double UnknownPoolMultiple = 8;

    private const double MaxUsualDepletion = 0.6;

    private readonly double _lastDay;

    /// <param name="disease">The natural history.</param>
    /// <param name="vintage">Gives the periods. Its regions are not read.</param>
    /// <param name="series">The counts, of which one at least is known.</param>
    public SeriesData(NaturalHistory disease, Vintage vintage, CountSeries series)
    {
        Disease = disease;
        Series = series;
        PeriodDays = vintage.PeriodDays;
        _lastDay = vintage.LastPeriodEnd.DayOfYear;

        // Zeros before the first count say only that the disease had not come.
        var firstCount = Array.FindIndex(series.Counts, count => count > 0);
        First = firstCount >= 0 ? firstCount : Array.FindIndex(series.Counts, double.IsFinite);
        double[] known = [.. series.Counts.Skip(First).Where(double.IsFinite)];
        UsualRate = known.Average() / PeriodDays;

        var halfYear = Math.Max(182 / PeriodDays, 1);
        var worst = Enumerable.Range(0, known.Length)
            .Max(t => TensorPrimitives.Sum<double>(known.AsSpan(t, Math.Min(halfYear, known.Length - t))));
        var expected = disease.OutcomesPerInfection * series.Population;
        var unknown = UnknownPoolMultiple * worst * Math.Max(1, (double)halfYear / known.Length);
        Pool = Math.Max(Math.Max(expected ?? unknown, MinPoolMultiple * worst), 1);
        People = expected is null ? null : series.People;
        HasFullYear = known.Length * PeriodDays >= RegionPanel.YearDays;
    }

    public NaturalHistory Disease { get; }

    public CountSeries Series { get; }

    public int PeriodDays { get; }

    public int Periods => Series.Counts.Length;

    /// <summary>The period in which the filter starts.</summary>
    public int First { get; }

    /// <summary>The outcomes that would be counted if everyone were infected once, before a draw's factor.</summary>
    public double Pool { get; }

    /// <summary>The population, where the outcomes per infection are known too, so that classes can be given in people.</summary>
    public double? People { get; }

    /// <summary>The mean delay of the first stage after infection, at which the leading series is counted.</summary>
    public double EarlyDays => Math.Min(Disease.LeadingDelayDays ?? (Disease.DelayDays / 3), Disease.DelayDays);

    /// <summary>The mean delay of each of the two later stages, before a draw's factor.</summary>
    public double LateDays => (Disease.DelayDays - EarlyDays) / 2;

    /// <summary>The mean of outcomes a day.</summary>
    private double UsualRate { get; }

    private bool HasFullYear { get; }

    /// <summary>The day of the origin's year on which a period ends. It is negative in earlier years.</summary>
    public double EndDay(int period) => _lastDay - ((Periods - 1 - period) * PeriodDays);

    /// <summary>The susceptible share at which waning would balance the usual rate of infection.</summary>
    public double UsualSusceptible(SeriesParameters draw) => Balance(UsualRate, draw);

    /// <summary>With less than a year, the usual rate may be that of one wave, and nobody need have been infected before it.</summary>
    public double FirstSusceptible(SeriesParameters draw) =>
        Balance(HasFullYear ? UsualRate : Math.Min(UsualRate, Series.Counts[First] / PeriodDays), draw);

    private double Balance(double rate, SeriesParameters draw)
    {
        var depletion = rate * Disease.ImmunityDays * draw.ImmunityFactor / (Pool * draw.OutcomeFactor);
        return 1 - (MaxUsualDepletion * Math.Tanh(depletion / MaxUsualDepletion));
    }
}
