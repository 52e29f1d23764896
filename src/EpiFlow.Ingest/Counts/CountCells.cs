using EpiFlow.Ingest.Choosing;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Counts;

/// <summary>One number of a table, whatever its layout.</summary>
/// <param name="Sheet">Where it is.</param>
/// <param name="Cell">Its cell.</param>
/// <param name="Date">Its date as written.</param>
/// <param name="Label">Its age or cohort as written.</param>
/// <param name="Part">Its sex or region, where those are to be added up.</param>
/// <param name="Value">The number; null where missing.</param>
internal sealed record CountCell(Sheet Sheet, Cell Cell, DateOnly Date, Cell Label, string Part, double? Value)
{
    public InputException Error(string problem) => Sheet.Error(Cell, problem);
}

/// <summary>Reads the dates, labels and numbers of a chosen table.</summary>
internal static class CountCells
{
    public static List<CountCell> Of(Candidate candidate, SourceKind kind, ReadOptions options, ICollection<string> warnings)
    {
        var layout = candidate.Layout;
        var block = candidate.Block;
        var sheet = candidate.Sheet;
        if (layout.Panel.Fault is { } fault)
        {
            throw fault;
        }

        var fields = block.Fields.Append(block.Total).Append(block.Unknown).OfType<Field>().ToList();
        var entries = Entries(candidate, fields);
        var dates = layout.Time?.Dates(sheet, entries, options, warnings);
        var inThousands = kind == SourceKind.Population && candidate.Says(Vocabulary.InThousands);
        if (inThousands)
        {
            warnings.Add($"{sheet.Position}: the table says that it is in thousands, so its numbers were multiplied by 1000.");
        }

        var nature = kind == SourceKind.Counts || inThousands ? NumberNature.Unknown : NumberNature.Whole;
        var numbers = NumberReader.For(sheet, fields.SelectMany(field => entries.Select(entry => field.Cells[entry])), nature, options);
        var summed = options.Sum.Select(heading => layout.Panel.Named(heading)!).ToList();
        var sex = candidate.Sex;
        var cells = new List<CountCell>();
        foreach (var (index, entry) in entries.Index())
        {
            var date = dates?[index] ?? CountTable.DayZero;
            var part = string.Join('|', summed.Select(field => Labels.Key(field.Cells[entry].Text)).Prepend(sex));
            foreach (var field in fields)
            {
                var cell = field.Cells[entry];
                cells.Add(new(sheet, cell, date, Label(candidate, field, entry), part, Scaled(numbers.ReadCount(cell))));
            }
        }

        return cells;

        double? Scaled(double? count) => inThousands && count is { } thousands ? Math.Round(1000 * thousands) : count;
    }

    /// <summary>An entry without values needs no date that makes sense: ONS has listed a week twice, and a 53rd that was not.</summary>
    private static List<int> Entries(Candidate candidate, List<Field> fields)
    {
        var layout = candidate.Layout;
        var filled = candidate.Entries.Where(entry => fields.Any(field => !NumberText.IsMissing(field.Cells[entry]))).ToHashSet();
        var taken = layout.Group is null ? filled.Select(entry => layout.Time?.Key(entry)).ToHashSet() : [];
        return [.. candidate.Entries.Where(entry => filled.Contains(entry) || IsMissingCount(entry))];

        bool IsMissingCount(int entry) =>
            layout.Group?.Cells[entry].IsBlank != true && !IsWeek53(entry) && !taken.Contains(layout.Time?.Key(entry));

        bool IsWeek53(int entry) =>
            layout.Time is { HasDates: false, Role: TimeRole.Week } time && TimeRoles.Week(time.Main.Cells[entry])?.Week == 53;
    }

    private static Cell Label(Candidate candidate, Field field, int entry) => candidate switch
    {
        _ when field == candidate.Block.Total || !candidate.IsGrouped => field.Heading with { Text = Group.Everyone.Name },
        { Block.IsWide: true } => field.Heading,
        { Layout: { Group: { } firstAge, LastAge: { } lastAge } } => Band(firstAge.Cells[entry], lastAge.Cells[entry]),
        _ => candidate.Layout.Group!.Cells[entry],
    };

    /// <summary>A first and a last age as one label.</summary>
    public static Cell Band(Cell youngest, Cell oldest)
    {
        if (NumberText.Integer(youngest) is not { } first)
        {
            return youngest;
        }

        var last = NumberText.Integer(oldest) is { } age ? Figures.Text(age) : oldest.Text;
        return youngest with { Text = Figures.Text(first) + (NumberText.IsMissing(oldest) ? "+" : $"-{last}"), IsTyped = false };
    }
}
