using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Counts;

/// <summary>
/// Keeps totals out of a sum over a column. A nation among its states has no word that marks it, so it is known by its numbers:
/// in every period and group it equals the sum of some of the others.
/// </summary>
internal sealed class SummedParts(Sheet sheet, Field field, ReadOptions options, ReadLog log)
{
    /// <summary>Small counts add up by chance. A total of all the others needs this many people, or else two matching counts.</summary>
    private const double MinPeopleInTotal = 20;

    /// <summary>There are many more ways to choose some of the others, so a subtotal needs this many matching counts as well.</summary>
    private const int MinCountsInSubtotal = 4;

    /// <summary>Among more labels than this, the small ones can be made to fill any gap, so only neighbours are tried.</summary>
    private const int MaxLabelsInAnyOrder = 60;

    /// <summary>A nation may exceed its states by this share, through residents abroad and suppressed counts.</summary>
    private const double NearTolerance = 0.03;

    private const double RoundingError = 1e-6;

    /// <summary>The cells without those of any label that is a total of others.</summary>
    /// <exception cref="InputException">A label is nearly such a total, so that neither keeping it nor leaving it out is safe.</exception>
    public List<CountCell> WithoutTotals(List<CountCell> cells)
    {
        var parts = Series(cells);
        var totals = new List<Part>();

        // Smallest first, so that the regions are gone before the nation is compared with what is left.
        foreach (var part in options.IgnoreTotals ? [] : parts.OrderBy(part => part.Sum).ToList())
        {
            if (IsTotal(part, parts))
            {
                parts.Remove(part);
                totals.Add(part);
            }
        }

        if (totals.Count > 0)
        {
            log.LeftOut(sheet.Position, $"under {field.Heading.Quoted}, each of {Labels.List(totals.Select(Name))} is the sum of other rows, "
                + "and was left out of the sum as a total");
        }

        RefuseNearTotal(parts);
        log.Note("Summed", $"over {field.Heading.Quoted}: {Labels.List(parts.Select(Name))}");
        var kept = parts.Select(part => part.Key).ToHashSet();
        return cells.FindAll(cell => kept.Contains(field.Keys[cell.Entry]));
    }

    private static string Name(Part part) => part.Label.IsBlank ? "(blank)" : part.Label.Text;

    private static bool IsTotal(Part total, List<Part> parts)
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
                || (parts.Count <= MaxLabelsInAnyOrder && AddUpTo(total, Fitting(total, others))));
    }

    private static bool AddUpTo(Part total, List<Part> parts) =>
        Math.Abs(total.Sum - parts.Sum(part => part.Sum)) <= RoundingError * total.Sum
        && parts.Count(part => part.Sum > 0) > 1
        && total.Counts.All(count => Math.Abs(count.Value - SumAt(parts, count.Key)) <= RoundingError * total.Sum);

    private static double SumAt(List<Part> parts, int place) => parts.Sum(part => part[place]);

    /// <summary>The next rows, until they hold as many people as the total.</summary>
    private static List<Part> Until(Part total, IEnumerable<Part> next)
    {
        var reached = 0.0;
        return [.. next.TakeWhile(part => (reached += part.Sum) <= total.Sum * (1 + RoundingError))];
    }

    /// <summary>Greedy subset sum: the largest rows first, each taken if it fits into what is left of the total in every count.</summary>
    private static List<Part> Fitting(Part total, List<Part> others)
    {
        var remainder = new Dictionary<int, double>(total.Counts);
        var taken = new List<Part>();
        foreach (var part in others.Where(part => part.Sum < total.Sum).OrderByDescending(part => part.Sum))
        {
            if (part.Counts.All(count => count.Value <= remainder.GetValueOrDefault(count.Key) + RoundingError))
            {
                taken.Add(part);
                remainder = remainder.ToDictionary(count => count.Key, count => count.Value - part[count.Key]);
            }
        }

        return taken;
    }

    /// <summary>Each label's counts by period and group, in the file's order. Where any label's count is missing, none can be compared.</summary>
    private List<Part> Series(List<CountCell> cells)
    {
        var places = cells.GroupBy(cell => (cell.Date, cell.Label.Text)).ToList();
        var complete = places.FindAll(place => place.All(cell => cell.Value is not null));
        var parts = cells.DistinctBy(cell => field.Keys[cell.Entry])
            .Select(cell => new Part(field.Keys[cell.Entry], field.Cells[cell.Entry]))
            .ToList();
        var byKey = parts.ToDictionary(part => part.Key);
        foreach (var (index, place) in (complete.Count >= Math.Min(MinCountsInSubtotal, places.Count) ? complete : places).Index())
        {
            foreach (var cell in place)
            {
                byKey[field.Keys[cell.Entry]].Add(index, cell.Value ?? 0);
            }
        }

        return parts;
    }

    /// <summary>The others may also hold everyone twice or more, as counties do beside their regions, if they do so exactly.</summary>
    private void RefuseNearTotal(List<Part> parts)
    {
        if (options.IgnoreTotals || parts.Count < 3 || parts.MaxBy(part => part.Sum) is not { Sum: >= MinPeopleInTotal } largest)
        {
            return;
        }

        var others = parts.FindAll(part => part != largest);
        var layers = Math.Max(1, Math.Round(others.Sum(part => part.Sum) / largest.Sum));
        var difference = largest.Counts.Sum(count => Math.Abs((layers * count.Value) - SumAt(others, count.Key)));
        var isNear = layers == 1 ? difference <= NearTolerance * largest.Sum : difference == 0 && others.Count > 2 * layers;
        if (isNear && largest.Counts.Count > 1 && others.Max(part => part.Sum) < largest.Sum)
        {
            throw sheet.Error(largest.Label, $"{largest.Label.Quoted} seems to be the total of the other rows under {field.Heading.Quoted}, "
                + "so a sum would count people twice. Read it alone with 'filters' "
                + $"(--filter \"{field.Heading.Text}={largest.Label.Text}\") or, if it is not a total, set {ReadOptions.Name("ignore_totals")}.");
        }
    }

    /// <summary>The counts of one label of the summed column.</summary>
    private sealed class Part(string key, Cell label)
    {
        public string Key => key;

        public Cell Label => label;

        public Dictionary<int, double> Counts { get; } = [];

        public double Sum { get; private set; }

        public double this[int place] => Counts.GetValueOrDefault(place);

        public void Add(int place, double count)
        {
            Counts[place] = this[place] + count;
            Sum += count;
        }
    }
}
