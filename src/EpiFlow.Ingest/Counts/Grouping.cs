using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Counts;

/// <summary>A table's groups, and where each of its labels belongs among them.</summary>
internal sealed class Grouping
{
    public const int Total = -1;
    public const int Unknown = -2;

    /// <summary>A band that only sums others, such as 60+ beside 60-69 and 70+.</summary>
    public const int Subtotal = -3;

    /// <summary>A last single year this high stands for all who are older too, as 90 does in ONS's estimates.</summary>
    private const int OpenFrom = 75;

    private readonly Dictionary<string, (int Group, string Part)> _places = [];
    private readonly Sheet _sheet;
    private readonly ICollection<string> _warnings;

    /// <param name="mayBeNames">Whether labels that are not ages are the names of cohorts, and not mistakes.</param>
    public Grouping(Sheet sheet, IEnumerable<Cell> labels, bool mayBeNames, ICollection<string> warnings)
    {
        (_sheet, _warnings) = (sheet, warnings);
        var distinct = labels.DistinctBy(cell => cell.Text).ToList();
        var parts = distinct.FindAll(cell => !IsTotal(cell) && !IsUnknown(cell));
        distinct.Except(parts).ToList()
            .ForEach(cell => _places[cell.Text] = (IsTotal(cell) ? Total : parts.Count > 0 ? Unknown : Subtotal, ""));
        if (parts.Count == 0)
        {
            Groups = [Group.Everyone];
            distinct.FindAll(IsTotal).ForEach(cell => _places[cell.Text] = (0, ""));
        }
        else if (mayBeNames && !(parts.Any(AgeText.IsBand) && parts.All(cell => AgeText.ReadOrRestore(cell) is not null)))
        {
            var names = parts.GroupBy(cell => Labels.Key(cell.Text)).ToList();
            Groups = [.. names.Select(name => new Group(name.First().Text, null))];
            names.Index().ToList().ForEach(name => name.Item.ToList().ForEach(cell => _places[cell.Text] = (name.Index, "")));
        }
        else
        {
            Groups = [.. Bands(parts).Select(Group.Of)];
        }
    }

    public IReadOnlyList<Group> Groups { get; }

    /// <summary>
    /// The index of a label's group, or one of the constants; and which part of the group it is, where several add up to it.
    /// </summary>
    public (int Group, string Part) Of(Cell label) => _places[label.Text];

    private static bool IsTotal(Cell cell) =>
        Labels.Key(cell.Text) is var key && (Vocabulary.Everyone.IsMatch(key) || Vocabulary.Total.IsMatch(key));

    private static bool IsUnknown(Cell cell) => Vocabulary.UnknownAge.IsMatch(Labels.Key(cell.Text));

    /// <summary>Whether smaller bands fill this one exactly.</summary>
    private static bool IsSumOfOthers(AgeBand band, List<AgeBand> all) =>
        all.Where(other => other != band && band.Contains(other)).OrderBy(other => other.From)
            .Aggregate(new HashSet<int> { band.From }, (reached, other) => reached.Contains(other.From) ? [.. reached, other.End] : reached)
            .Contains(band.End);

    private List<AgeBand> Bands(List<Cell> cells)
    {
        var labels = cells.ConvertAll(cell => AgeText.ReadOrRestore(cell) ?? throw _sheet.Error(
            cell, $"expected an age band such as 5-9 or 90+, but found {(cell.IsBlank ? "nothing" : cell.Quoted)}. "
                + "Correct it or, if the column names cohorts, give its heading as 'columns.cohort' (--column cohort=HEADING)."));
        var restored = cells.Zip(labels).Where(pair => pair.Second.Form == AgeForm.Date).ToList();
        if (restored.Count > 0)
        {
            _warnings.Add($"{_sheet.PlaceOf(restored[0].First)}: a spreadsheet has turned age bands into dates. Restored "
                + $"{string.Join(", ", restored.Select(pair => $"{pair.First.Quoted} to {pair.Second.Band}"))}.");
        }

        var meant = Meanings(labels);
        var all = meant.Values.Distinct().ToList();
        var bands = all.Where(band => !IsSumOfOthers(band, all)).OrderBy(band => band.From).ToList();
        foreach (var (before, after) in bands.Zip(bands.Skip(1)).Where(pair => pair.First.End != pair.Second.From))
        {
            var cell = cells[labels.FindIndex(label => meant[label.Band] == after)];
            throw _sheet.Error(cell, before.End < after.From
                ? $"no band covers the ages {AgeBand.Between(before.End, after.From)}, between {before} and {after}. Add it, "
                    + $"blank if not known."
                : $"the age bands {before} and {after} overlap. Keep one banding only.");
        }

        foreach (var (cell, label) in cells.Zip(labels))
        {
            var index = bands.IndexOf(meant[label.Band]);
            _places[cell.Text] = (index < 0 ? Subtotal : index, label.Form == AgeForm.Infant ? Labels.Key(cell.Text) : "");
        }

        return bands;
    }

    /// <summary>What each band means beside its neighbours: 0, 5, 10 are first ages, and 0-1 before 1-4 is the first year alone.</summary>
    private Dictionary<AgeBand, AgeBand> Meanings(List<AgeLabel> labels)
    {
        var bands = labels.Select(label => label.Band).Distinct().OrderBy(band => band.From).ToList();
        var areBare = labels.All(label => label.Form == AgeForm.Bare);
        if (areBare && bands.Count > 1 && bands.Zip(bands.Skip(1)).Count(pair => pair.First.End == pair.Second.From) <= 1
            && bands[^1].From >= bands.Count + 1)
        {
            var starting = AgeBand.Starting([.. bands.Select(band => band.From)]);
            _warnings.Add($"{_sheet.Place}: each age was taken as the first of a band: {string.Join(", ", starting)}.");
            return bands.Zip(starting).ToDictionary();
        }

        var closed = bands.FindAll(band => band.To > band.From);
        var touching = closed.FindAll(band => bands.Any(next => next != band && next.From == band.To));
        if (closed.Count > 1 && touching.Count >= Math.Max(closed.Count - 1, 1) && touching.Any(band => band.To > 1))
        {
            _warnings.Add(
                $"{_sheet.Place}: each band ends at the age where the next begins, so {closed[0]} was taken as under {closed[0].To}, "
                    + $"and so on.");
            touching = closed;
        }
        else
        {
            touching.RemoveAll(band => band != new AgeBand(0, 1));
        }

        return bands.ToDictionary(band => band, band =>
            touching.Contains(band) ? band with { To = band.To - 1 }
            : band == bands[^1] && band.To == band.From && band.From >= OpenFrom ? band with { To = null }
            : band.To is null && bands.Any(other => other.End == band.From - 1) && bands.All(other => other.End != band.From)
                && labels.Any(label => label is { Form: AgeForm.Over } && label.Band == band) ? band with { From = band.From - 1 }
            : band);
    }
}
