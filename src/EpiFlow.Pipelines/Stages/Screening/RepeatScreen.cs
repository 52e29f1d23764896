using System.Numerics;
using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Pipelines.Stages.Screening;

/// <summary>Finds newest periods that copy the one before them, by how unlikely the same counts are to come again by chance.</summary>
/// <param name="groups">A series for each group of the table.</param>
internal sealed class RepeatScreen(CountTable counts, CountTable? previous, IReadOnlyList<JudgedSeries> groups)
{
    private const double SetAsideProbability = 0.003;
    private const double CautionProbability = 0.01;

    /// <summary>Smaller counts repeat all the time, and are not taken as evidence.</summary>
    private const double MinCount = 5;

    /// <summary>The periods that show whether a series is rounded, or is in the habit of repeating itself.</summary>
    private const int HabitPeriods = 8;

    /// <param name="last">The newest period that has counts.</param>
    public Suspect? Find(int last)
    {
        var first = last + 1;
        while (first > 1 && IsCopy(first - 1))
        {
            first--;
        }

        var habit = Enumerable.Range(1, Math.Max(first - 1, 0)).TakeLast(HabitPeriods).ToList();
        if (first > last || habit.Exists(IsCopy))
        {
            return null;
        }

        var probability = groups.Aggregate(1.0, (product, group) => product * Probability(group, first, habit));
        return probability < CautionProbability
            ? new Suspect(FindingKind.Repeat, first, SetAside: probability < SetAsideProbability) { Last = last }
            : null;
    }

    /// <summary>A count that is rounded to tens has ten times the chance. How finely a rate is rounded is not known.</summary>
    private static double Probability(JudgedSeries group, int period, List<int> habit)
    {
        if (!group.IsWhole || group.Assess(period) is not { Count: >= MinCount } deviation)
        {
            return 1;
        }

        var rounding = habit.Aggregate(
            (BigInteger)deviation.Count, (divisor, past) => BigInteger.GreatestCommonDivisor(divisor, (BigInteger)(group[past] ?? 0)));
        return Math.Min(1, (double)rounding * deviation.Probability);
    }

    /// <summary>The copy may be of the period before as it now stands, or as it was first published.</summary>
    private bool IsCopy(int period)
    {
        var values = counts.Periods[period].Values;
        var asPublished = previous?.Periods.ElementAtOrDefault(period - 1)?.Values ?? [];
        return values.Max() >= MinCount && (values.SequenceEqual(counts.Periods[period - 1].Values) || values.SequenceEqual(asPublished));
    }
}
