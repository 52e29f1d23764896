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
    /// <summary>A nation may exceed its states by this share, through residents abroad and suppressed counts.</summary>
    private const double NearTolerance = 0.03;

    /// <summary>The cells without those of any label that is a total of others.</summary>
    /// <exception cref="InputException">A label is nearly such a total, so that neither keeping it nor leaving it out is safe.</exception>
    public List<CountCell> WithoutTotals(List<CountCell> cells)
    {
        var parts = Series(cells);
        var totals = new List<LabelCounts>();

        // Smallest first, so that the regions are gone before the nation is compared with what is left.
        foreach (var part in options.IgnoreTotals ? [] : parts.OrderBy(part => part.Sum).ToList())
        {
            if (TotalSearch.IsTotal(part, parts))
            {
                parts.Remove(part);
                totals.Add(part);
            }
        }

        if (totals.Count > 0)
        {
            log.LeftOut(
                sheet.Position, $"under {field.Heading.Quoted}, each of {Labels.List(totals.Select(Name))} is the sum of other rows, "
                + "and was left out of the sum as a total");
        }

        RefuseNearTotal(parts);
        log.Note("Summed", $"over {field.Heading.Quoted}: {Labels.List(parts.Select(Name))}");
        var kept = parts.Select(part => part.Key).ToHashSet();
        return cells.FindAll(cell => kept.Contains(field.Keys[cell.Entry]));
    }

    private static string Name(LabelCounts part) => part.Label.IsBlank ? "(blank)" : part.Label.Text;

    /// <summary>
    /// Each label's counts by period and group, in the file's order. Where any label's count is missing, none can be compared.
    /// </summary>
    private List<LabelCounts> Series(List<CountCell> cells)
    {
        var places = cells.GroupBy(cell => (cell.Date, cell.Label.Text)).ToList();
        var complete = places.FindAll(place => place.All(cell => cell.Value is not null));
        var parts = cells.DistinctBy(cell => field.Keys[cell.Entry])
            .Select(cell => new LabelCounts(field.Keys[cell.Entry], field.Cells[cell.Entry]))
            .ToList();
        var byKey = parts.ToDictionary(part => part.Key);
        var compared = complete.Count >= Math.Min(TotalSearch.MinCountsInSubtotal, places.Count) ? complete : places;
        foreach (var (index, place) in compared.Index())
        {
            foreach (var cell in place)
            {
                byKey[field.Keys[cell.Entry]].Add(index, cell.Value ?? 0);
            }
        }

        return parts;
    }

    /// <summary>The others may also hold everyone twice or more, as counties do beside their regions, if they do so exactly.</summary>
    private void RefuseNearTotal(List<LabelCounts> parts)
    {
        if (options.IgnoreTotals || parts.Count < 3
            || parts.MaxBy(part => part.Sum) is not { Sum: >= TotalSearch.MinPeopleInTotal } largest)
        {
            return;
        }

        var others = parts.FindAll(part => part != largest);
        var layers = Math.Max(1, Math.Round(others.Sum(part => part.Sum) / largest.Sum));
        var difference = largest.Counts.Sum(count => Math.Abs((layers * count.Value) - TotalSearch.SumAt(others, count.Key)));
        var isNear = layers == 1 ? difference <= NearTolerance * largest.Sum : difference == 0 && others.Count > 2 * layers;
        if (isNear && largest.Counts.Count > 1 && others.Max(part => part.Sum) < largest.Sum)
        {
            throw sheet.Error(
                largest.Label, $"{largest.Label.Quoted} seems to be the total of the other rows under {field.Heading.Quoted}, "
                + "so a sum would count people twice. Read it alone with 'filters' "
                + $"(--filter \"{field.Heading.Text}={largest.Label.Text}\") "
                + $"or, if it is not a total, set {ReadOptions.Name("ignore_totals")}.");
        }
    }
}
