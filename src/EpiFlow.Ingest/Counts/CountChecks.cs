using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Counts;

/// <summary>Checks a table of counts against its own totals and against the ways in which such tables mislead.</summary>
internal sealed class CountChecks(string place, ReadLog log)
{
    /// <summary>Publishers leave people of unknown age out of the bands, so these may fall short of the total by this share.</summary>
    private const double Shortfall = 0.01;

    /// <summary>Rounding can put bands over their total by this share.</summary>
    private const double Excess = 0.002;

    /// <summary>A shortfall of this many people is always tolerated. It is also the largest excess allowed in a time series.</summary>
    private const double AbsoluteTolerance = 2;

    /// <summary>Sums of fractional counts differ from their total by floating-point rounding.</summary>
    private const double RoundingError = 1e-6;

    /// <summary>A last band that reaches this age leaves nobody out.</summary>
    private const int OldestClosed = 99;

    /// <summary>An open band below that age holds at least this many times the people of the single year before it.</summary>
    private const double MinOpenBand = 1.5;

    public void CheckTotals(CountTable table)
    {
        var differing = table.Periods.Where(Differs).ToList();
        if (differing.Find(period => !IsTolerated(table, period)) is { } wrong)
        {
            throw new InputException(place, $"{Difference(wrong)}. Correct the file or download it again; "
                + $"if the total is of something else, set {ReadOptions.Name("ignore_totals")}.");
        }

        var totals = table.Periods.Count(period => period.Total is not null);
        var agreement = differing.Count == 0 ? "and all agree" : $"of which {differing.Count} differ slightly";
        log.Note("Totals", totals == 0 ? "none to check against" : $"{totals} checked against the counts, {agreement}");
        if (differing.Count > 0)
        {
            var inAll = differing.Count > 1 ? $"; {differing.Count} periods differ slightly in all" : "";
            log.Warn(place, $"{Difference(differing[0])}{inAll}.");
        }

        string Difference(PeriodCounts period) => $"the counts{When(table, "for", period)} add up to "
            + $"{Figures.Text(period.Values.Sum() ?? 0)}, but the file's total is {Figures.Text(period.Total!.Value)}";
    }

    /// <summary>The youngest or oldest band leaves no gap when it is deleted or its label is not understood.</summary>
    public void WarnOfAgesLeftOut(CountTable table)
    {
        if (table.Ages is [var first, ..] ages && (first.From > 0 || ages[^1].To < OldestClosed))
        {
            log.Warn(place, $"the age bands cover only {new AgeBand(first.From, ages[^1].To)}. "
                + "If the file has other ages, label them like 0-4 or 90+.");
        }
    }

    /// <summary>A list of single years that is cut short still ends in an age that seems to stand for all who are older.</summary>
    public void WarnIfOldestAreTooFew(CountTable table)
    {
        if (table.Ages is [.., var before, { To: null, From: > 1 and < OldestClosed } last]
            && before.To == before.From
            && Everyone(^1) < MinOpenBand * Everyone(^2))
        {
            log.Warn(place, $"the last age was read as {last}, but its count is more like that of a single year. "
                + "If the file was cut short, complete it or download it again.");
        }

        double? Everyone(Index group) => CountTable.Sum(table.Periods.Select(period => period.Values[group]));
    }

    public void WarnOfFractions(CountTable table)
    {
        if (table.Periods.SelectMany(period => period.Values).FirstOrDefault(value => value % 1 > 0) is { } fraction)
        {
            log.Warn(place, $"{Figures.Text(fraction)} is not a whole number. Check that these are counts, not rates or averages.");
        }
    }

    /// <summary>
    /// A spreadsheet that takes 1.012 for a fraction leaves small numbers with three decimals among whole ones under 1000.
    /// </summary>
    public void WarnOfLostThousands(CountTable table)
    {
        var values = table.Periods.SelectMany(period => period.Values).OfType<double>().ToLookup(double.IsInteger);
        if (values[false].Any()
            && values[false].All(value => value is > 1 and < 100 && Math.Round(value, 3) == value)
            && values[false].Any(value => Math.Round(value, 2) != value)
            && values[true].Any(value => value >= 10 * values[false].Min() && value >= 100)
            && values[true].Max() < 1000)
        {
            log.Warn(
                place, $"{Figures.Text(values[false].First())} stands among whole numbers of up to {Figures.Text(values[true].Max())}. "
                + $"If its point marks thousands, correct the file; if not, set {ReadOptions.Name("decimal_mark")} to point.");
        }
    }

    /// <summary>The UN gives populations in thousands with three decimals, and copies of its tables often do not say so.</summary>
    public void WarnIfInThousands(CountTable population)
    {
        var people = population.Periods.SelectMany(period => period.Values).OfType<double>().ToList();
        var fractions = people.FindAll(count => !double.IsInteger(count));
        if (2 * fractions.Count > people.Count && fractions.TrueForAll(count => Math.Round(count, 3) == count))
        {
            log.Warn(place, $"numbers such as {Figures.Text(fractions[0])} were read as people, but may be thousands of people. "
                + "If they are, put a title that says 'in thousands' above the table.");
        }
    }

    public void WarnOfMissing(CountTable table)
    {
        if (table.Periods.FirstOrDefault(period => period.Values.Contains(null)) is { } first)
        {
            var count = table.Periods.Sum(period => period.Values.Count(value => value is null));
            var group = table.Groups[Array.IndexOf(first.Values, null)];
            log.Warn(place, $"{Figures.Count(count, "count")} read as missing, not as zero; "
                + $"the first is '{group.Name}'{When(table, "on", first)}.");
            log.Note("Missing", Figures.Count(count, "count"));
        }
    }

    /// <summary>Where a count is missing, it accounts for whatever the others leave of the total.</summary>
    private static bool Differs(PeriodCounts period) =>
        period.Remainder < -RoundingError || (period.Remainder > RoundingError && !period.Values.Contains(null));

    private static bool IsTolerated(CountTable table, PeriodCounts period)
    {
        var total = period.Total ?? 0;
        var maxExcess = table.PeriodDays == 0 ? Excess * total : Math.Min(Excess * total, AbsoluteTolerance);
        return period.Remainder >= -maxExcess && period.Remainder <= Math.Max(Shortfall * total, AbsoluteTolerance);
    }

    private static string When(CountTable table, string preposition, PeriodCounts period) =>
        table.PeriodDays > 0 ? $" {preposition} {table.Text(period.End)}" : "";
}
