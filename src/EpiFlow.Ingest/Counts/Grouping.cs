using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Counts;

/// <param name="Group">The index of a label's group, or one of the constants of <see cref="Grouping"/>.</param>
/// <param name="Part">Which part of the group it is, where several add up to it.</param>
internal sealed record Placement(int Group, string Part);

/// <summary>A table's groups, and where each of its labels belongs among them.</summary>
internal sealed class Grouping
{
    public const int Total = -1;
    public const int Unknown = -2;

    /// <summary>A band that only sums others, such as 60+ beside 60-69 and 70+.</summary>
    public const int Subtotal = -3;

    private readonly Dictionary<string, Placement> _places = [];
    private readonly Sheet _sheet;
    private readonly ReadLog _log;

    /// <param name="mayBeNames">Whether labels that are not ages are the names of cohorts, and not mistakes.</param>
    public Grouping(Sheet sheet, IEnumerable<Cell> labels, bool mayBeNames, ReadLog log)
    {
        _sheet = sheet;
        _log = log;
        var distinct = labels.DistinctBy(cell => cell.Text).ToList();
        var parts = distinct.FindAll(cell => !IsTotal(cell) && !IsUnknown(cell) && (mayBeNames || !cell.IsBlank || distinct.Count == 1));
        if (parts.Count == 0)
        {
            // With no parts, the total is the one group, and includes those of unknown age.
            Groups = [Group.Everyone];
            distinct.ForEach(cell => Assign(cell, IsTotal(cell) ? 0 : Subtotal));
            return;
        }

        foreach (var cell in distinct.Except(parts))
        {
            Assign(cell, IsTotal(cell) ? Total : Unknown);
        }

        var areAges = !mayBeNames
            || (parts.Any(AgeText.IsBand) && parts.All(cell => AgeText.ReadOrRestore(cell) is { Form: not AgeForm.Months }));
        Groups = areAges ? PlaceAges(parts) : PlaceNames(parts);
    }

    public IReadOnlyList<Group> Groups { get; }

    public Placement Of(Cell label) => _places[label.Text];

    private static bool IsTotal(Cell cell) =>
        Labels.Key(cell.Text) is var key && (Vocabulary.Everyone.IsMatch(key) || Vocabulary.Total.IsMatch(key));

    private static bool IsUnknown(Cell cell) => Vocabulary.Unknown.IsMatch(Labels.Key(cell.Text));

    /// <summary>Whether smaller bands fill this one exactly.</summary>
    private static bool IsSumOfOthers(AgeBand band, List<AgeBand> all)
    {
        HashSet<int> reached = [band.From];
        foreach (var part in all.Where(other => other != band && band.Contains(other)).OrderBy(other => other.From))
        {
            if (reached.Contains(part.From))
            {
                reached.Add(part.End);
            }
        }

        return reached.Contains(band.End);
    }

    private void Assign(Cell label, int group, string part = "") => _places[label.Text] = new(group, part);

    private List<Group> PlaceNames(List<Cell> cells)
    {
        var groups = new List<Group>();
        foreach (var spellings in cells.GroupBy(cell => Labels.Key(cell.Text)))
        {
            foreach (var cell in spellings)
            {
                Assign(cell, groups.Count);
            }

            groups.Add(new(spellings.First().Text, Ages: null));
        }

        return groups;
    }

    private List<Group> PlaceAges(List<Cell> cells)
    {
        var labels = ReadAges(cells);
        var years = AgeBandResolver.Of(labels.FindAll(label => label.Form != AgeForm.Months), _sheet.Position, _log.Warnings);
        var inMonths = labels.Exists(label => label.Form == AgeForm.Months);
        var meant = inMonths ? MonthBands.InMonths(labels, years) : labels.ConvertAll(label => years[label.Band]);
        var all = meant.Distinct().ToList();
        var bands = all.Where(band => !IsSumOfOthers(band, all)).OrderBy(band => band.From).ToList();
        foreach (var (before, after) in bands.Zip(bands.Skip(1)))
        {
            if (before.End != after.From)
            {
                throw _sheet.Error(cells[meant.IndexOf(after)], (inMonths ? "in months, " : "") + GapOrOverlap(before, after));
            }
        }

        var merged = inMonths ? InWholeYears(bands, cells[meant.IndexOf(bands[0])]) : bands;
        var groups = merged.Distinct().ToList();
        foreach (var (cell, label, band) in cells.Zip(labels, meant))
        {
            var index = bands.IndexOf(band);
            var part = label.Form == AgeForm.Infant ? Labels.Key(cell.Text) : inMonths ? band.ToString() : "";
            Assign(cell, index < 0 ? Subtotal : groups.IndexOf(merged[index]), part);
        }

        if (cells.FindAll(cell => Of(cell).Group == Subtotal) is [_, ..] subtotals)
        {
            _log.Note("Left out", $"the subtotals {Labels.List(subtotals.Select(cell => cell.Text))}");
        }

        return groups.ConvertAll(Group.Of);
    }

    private List<AgeBand> InWholeYears(List<AgeBand> months, Cell youngest)
    {
        var years = MonthBands.InYears(months) ?? throw _sheet.Error(
            youngest,
            $"the ages run from {months[0].From} to {months[^1].To} months, which is not from one birthday to another. "
                + "Read them as cohorts with 'columns.cohort' (--column cohort=HEADING).");
        _log.Warn(_sheet.Position, $"the ages in months were added up to whole years: {string.Join(", ", years.Distinct())}.");
        return years;
    }

    private static string GapOrOverlap(AgeBand before, AgeBand after) => before.End < after.From
        ? $"no band covers the ages {AgeBand.Between(before.End, after.From)}, between {before} and {after}. Add it, blank if not known."
        : $"the age bands {before} and {after} overlap. Keep one banding only.";

    private List<AgeLabel> ReadAges(List<Cell> cells)
    {
        var labels = cells.ConvertAll(cell => AgeText.ReadOrRestore(cell) ?? throw _sheet.Error(
            cell,
            $"expected an age band such as 5-9 or 90+, but found {cell.Found}. "
            + "Correct it or, if the column names cohorts, give its heading as 'columns.cohort' (--column cohort=HEADING)."));
        var restored = cells.Zip(labels, (cell, label) => new { Cell = cell, label.Band, label.Form })
            .Where(age => age.Form == AgeForm.Date)
            .ToList();
        if (restored.Count > 0)
        {
            var changes = string.Join(", ", restored.Select(age => $"{age.Cell.Quoted} to {age.Band}"));
            _log.Warn(_sheet.PlaceOf(restored[0].Cell), $"a spreadsheet has turned age bands into dates. Restored {changes}.");
        }

        return labels;
    }
}
