using EpiFlow.Ingest.Choosing;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Counts;

/// <summary>Reports the cells of a chosen table that are left out of it, or that do not hold what they show.</summary>
internal static class CellWarnings
{
    public static void Of(Candidate candidate, List<Field> fields, ReadLog log)
    {
        var sheet = candidate.Sheet;
        var cells = candidate.Entries.SelectMany(_ => fields, (entry, field) => field.Cells[entry]);
        OfErrors(sheet, cells, log);
        if (cells.Where(cell => cell.Trait == CellTrait.Uncalculated).Take(1).ToList() is [var total])
        {
            log.Warn(
                sheet.PlaceOf(total), "the formulas of the totals were never calculated, so the counts were not checked against them.");
        }

        if (cells.Where(cell => cell.Trait == CellTrait.Percent).Take(1).ToList() is [var percent])
        {
            log.Warn(
                sheet.PlaceOf(percent),
                $"the cells are shown as percentages, and were read as the fractions that they hold, such as {percent.Text}.");
        }

        if (candidate.Layout.Time is not { Main: var dates })
        {
            return;
        }

        if (WithCounts(candidate.Layout.Undated) is [var first, ..] undated)
        {
            var sum = undated.SelectMany(_ => candidate.Block.Fields, (entry, field) => NumberText.Read(field.Cells[entry])).Sum() ?? 0;
            var date = dates.Cells[first];
            log.LeftOut(sheet.PlaceOf(date), $"{Figures.Count(undated.Count, "entry", "entries")} with no date or an unknown one "
                + $"({date.Found}), holding {Figures.Text(sum)} in all, {(undated.Count == 1 ? "was" : "were")} left out");
        }

        if (WithCounts(candidate.Layout.Sums) is [var firstSum, ..] sums)
        {
            log.Note("Left out", $"{Figures.Count(sums.Count, "sum")} over periods, from {sheet.Address(fields[0].Cells[firstSum])}");
        }

        List<int> WithCounts(IEnumerable<int> entries) =>
        [
            .. entries.Where(entry => fields.Exists(field => NumberText.IsNumber(field.Cells[entry])))
                .Where(entry => candidate.Facets.All(facet => MayHave(entry, facet))),
        ];

        bool MayHave(int entry, Facet facet) =>
            candidate.Layout.Panel.Named(facet.Heading)?.Cells[entry] is not { IsBlank: false } label
            || Labels.Same(label.Text, facet.Value);
    }

    /// <summary>
    /// An error such as #REF! is read as missing. It gets its own warning, since at a table's end nothing else would show it.
    /// </summary>
    public static void OfErrors(Sheet sheet, IEnumerable<Cell> cells, ReadLog log)
    {
        if (cells.Where(NumberText.IsError).ToList() is [var first, ..] errors)
        {
            log.Warn(sheet.PlaceOf(first), $"{first.Quoted} is the error of a formula. It was read as missing, "
                + $"as in {Figures.Count(errors.Count, "cell")} in all. Mend the formulas if the values are known.");
        }
    }
}
