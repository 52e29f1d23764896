namespace EpiFlow.Ingest.Counts;

/// <summary>Finds whether one label's counts are, in every period and group, the sum of some other labels'.</summary>
internal static class TotalSearch
{
    /// <summary>Small counts add up by chance. A total of all the others needs this many people, or else two matching counts.</summary>
    public const double MinPeopleInTotal = 20;

    /// <summary>There are many more ways to choose some of the others, so a subtotal needs this many matching counts as well.</summary>
    public const int MinCountsInSubtotal = 4;

    /// <summary>Among more labels than this, the small ones can be made to fill any gap, so only neighbours are tried.</summary>
    private const int MaxLabelsInAnyOrder = 60;

    private const int MaxSearchSteps = 10_000;
    private const int Probes = 8;

    private const double RoundingError = 1e-6;

    /// <param name="total">The label to test.</param>
    /// <param name="parts">All the labels, in the file's order.</param>
    public static bool IsTotal(LabelCounts total, List<LabelCounts> parts)
    {
        var counts = total.Counts.Count(count => count.Value > 0);
        var others = parts.FindAll(part => part != total);
        if ((counts > 1 || total.Sum >= MinPeopleInTotal) && AddUpTo(total, others))
        {
            return true;
        }

        var position = parts.IndexOf(total);
        return counts >= MinCountsInSubtotal && total.Sum >= MinPeopleInTotal
            && (AddUpTo(total, Until(total, parts.Skip(position + 1)))
                || AddUpTo(total, Until(total, Enumerable.Range(1, position).Select(back => parts[position - back])))
                || (parts.Count <= MaxLabelsInAnyOrder && AnyAddUpTo(total, others)));
    }

    private static bool AddUpTo(LabelCounts total, List<LabelCounts> parts) =>
        Math.Abs(total.Sum - parts.Sum(part => part.Sum)) <= RoundingError * total.Sum
        && parts.Count(part => part.Sum > 0) > 1
        && total.Counts.All(count => Math.Abs(count.Value - SumAt(parts, count.Key)) <= RoundingError * total.Sum);

    public static double SumAt(List<LabelCounts> parts, int place) => parts.Sum(part => part[place]);

    /// <summary>The next rows, until they hold as many people as the total.</summary>
    private static List<LabelCounts> Until(LabelCounts total, IEnumerable<LabelCounts> next)
    {
        var reached = 0.0;
        return [.. next.TakeWhile(part => (reached += part.Sum) <= total.Sum * (1 + RoundingError))];
    }

    /// <summary>
    /// Subset sum by backtracking, largest rows first. A branch ends where a row exceeds what is left of the total in one of its
    /// largest counts, or where the remaining rows are too small to reach it.
    /// </summary>
    private static bool AnyAddUpTo(LabelCounts total, List<LabelCounts> others)
    {
        var probes = total.Counts.OrderByDescending(count => count.Value).Take(Probes).Select(count => count.Key).ToArray();
        var rows = others.Where(part => part.Sum > 0 && part.Sum < total.Sum).OrderByDescending(part => part.Sum).ToList();
        var slack = RoundingError * total.Sum;
        var taken = new List<LabelCounts>();
        var steps = 0;
        return Search(0, total.Sum, rows.Sum(part => part.Sum), Array.ConvertAll(probes, place => total[place]));

        bool Search(int next, double needed, double available, double[] remainder)
        {
            if (needed <= slack)
            {
                return remainder.All(count => count <= slack) && AddUpTo(total, taken);
            }

            if (next == rows.Count || available < needed - slack || ++steps > MaxSearchSteps)
            {
                return false;
            }

            var row = rows[next];
            var less = probes.Select((place, index) => remainder[index] - row[place]).ToArray();
            taken.Add(row);
            if (less.All(count => count >= -slack) && Search(next + 1, needed - row.Sum, available - row.Sum, less))
            {
                return true;
            }

            taken.RemoveAt(taken.Count - 1);
            return Search(next + 1, needed, available - row.Sum, remainder);
        }
    }
}
