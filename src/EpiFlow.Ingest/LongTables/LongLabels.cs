using EpiFlow.Ingest.Counts;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.LongTables;

/// <summary>Where the counts under each distinct label of a long table belong: in which group, and as which of its terms.</summary>
internal sealed class LongLabels
{
    public LongLabels(LongColumns columns, LongRows rows, ReadOptions options, ReadLog log)
    {
        var labels = rows.RowLabels.Values.SelectMany(cells => rows.Values.Select(value => Label(columns, cells, value.Column))).ToList();
        var mayBeNames = options.Columns.Cohort is not null || options.Columns.Value.Count > 1
            || (options.Columns.Age is null && Vocabulary.Cohort.IsMatch(columns.Group?.Key ?? ""));
        var grouping = new Grouping(columns.Sheet, labels, mayBeNames, log);
        Groups = grouping.Groups;
        Cells = labels;

        var terms = new Dictionary<(Placement, string), int>();
        GroupOf = new int[labels.Count];
        TermOf = new int[labels.Count];
        foreach (var (index, label) in labels.Index())
        {
            var parts = rows.RowLabels.Values[index / rows.Values.Length].TakeLast(columns.Summed.Count)
                .Select(cell => Labels.Key(cell.Text));
            var placement = grouping.Of(label);
            var term = (placement, string.Join('|', parts));
            terms.TryAdd(term, terms.Count);
            TermOf[index] = terms[term];
            GroupOf[index] = columns.Summed.Zip(parts).Any(part => Vocabulary.IsEveryone(part.First.Key, part.Second))
                ? Grouping.Subtotal
                : placement.Group;
        }

        Terms = terms.Count;
    }

    public IReadOnlyList<Group> Groups { get; }

    /// <summary>Each label's age or cohort as written.</summary>
    public IReadOnlyList<Cell> Cells { get; }

    /// <summary>For each label, the index of its group or one of the constants of <see cref="Grouping"/>.</summary>
    public int[] GroupOf { get; }

    /// <summary>For each label, a number that it shares only with other spellings of it. A period may have each term once.</summary>
    public int[] TermOf { get; }

    public int Terms { get; }

    private static Cell Label(LongColumns columns, Cell[] cells, int column)
    {
        var heading = columns.Header.Fields[column].Heading;
        return columns switch
        {
            _ when column == columns.Counts.Total?.Heading.Column => heading with { Text = Group.Everyone.Name },
            { Counts.IsWide: true } => heading,
            { Group: null } => heading with { Text = Group.Everyone.Name },
            { LastAge: null } => cells[0],
            _ => CountCells.Band(cells[0], cells[1]),
        };
    }
}
