using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Counts;

/// <summary>One number of a table, whatever its layout.</summary>
/// <param name="Sheet">Where it is.</param>
/// <param name="Cell">Its cell.</param>
/// <param name="Date">Its date as written.</param>
/// <param name="Label">Its age or cohort as written.</param>
/// <param name="Part">Its sex or region, where those are to be added up.</param>
/// <param name="Value">The number; null where missing.</param>
internal readonly record struct Fact(Sheet Sheet, Cell Cell, DateOnly Date, Cell Label, string Part, double? Value);

internal static class Facts
{
    public static List<Fact> Of(Candidate candidate, SourceKind kind, ReadOptions options, ICollection<string> warnings)
    {
        var (layout, block, sheet) = (candidate.Layout, candidate.Block, candidate.Sheet);
        if (layout.Panel.Fault is { } fault)
        {
            throw fault;
        }

        // An entry without values needs no date that makes sense: ONS has listed a week twice, and a week 53 in years with none.
        var fields = block.Fields.Append(block.Total).Append(block.Unknown).OfType<Field>().ToList();
        var filled = candidate.Entries.Where(entry => fields.Any(field => !NumberText.IsMissing(field.Cells[entry]))).ToHashSet();
        var taken = filled.Where(_ => layout.Group is null).Select(entry => layout.Time?.Key(entry)).ToHashSet();
        var entries = candidate.Entries
            .Where(entry => filled.Contains(entry) || (IsListed(layout, entry) && !taken.Contains(layout.Time?.Key(entry)))).ToList();
        var dates = layout.Time?.Dates(sheet, entries, options, warnings);
        var inThousands = kind == SourceKind.Population && candidate.Says(Vocabulary.InThousands);
        if (inThousands)
        {
            warnings.Add($"{sheet.Place}: the table says that it is in thousands, so its numbers were multiplied by 1000.");
        }

        var nature = kind == SourceKind.Counts || inThousands ? NumberNature.Unknown : NumberNature.Whole;
        var numbers = NumberReader.For(sheet, fields.SelectMany(field => entries.Select(entry => field.Cells[entry])), nature, options);
        var summed = options.Sum.Select(heading => layout.Panel.Named(heading)!).ToList();
        var sex = candidate.Sex;
        return [.. entries.SelectMany((entry, index) =>
        {
            var part = string.Join('|', summed.Select(field => Labels.Key(field.Cells[entry].Text)).Prepend(sex));
            return fields.Select(field => new Fact(
                sheet, field.Cells[entry], dates?[index] ?? Tables.CountTable.DayZero, Label(field, entry), part,
                Scaled(numbers.ReadCount(field.Cells[entry]))));
        })];

        double? Scaled(double? count) => inThousands && count is { } thousands ? Math.Round(1000 * thousands) : count;

        Cell Label(Field field, int entry) => field == block.Total || !candidate.IsGrouped ? field.Heading with { Text = "all" }
            : block.IsWide ? field.Heading
            : layout.LastAge is null ? layout.Group!.Cells[entry]
            : Range(layout.Group!.Cells[entry], layout.LastAge.Cells[entry]);
    }

    private static bool IsListed(Layout layout, int entry) =>
        (layout.Group is null || !layout.Group.Cells[entry].IsBlank)
        && (layout.Time is not { HasDates: false, Role: TimeRole.Week } time || TimeRoles.Week(time.Main.Cells[entry])?.Week != 53);

    private static Cell Range(Cell start, Cell to) => NumberText.Integer(start) is not { } first
        ? start
        : start with
        {
            IsTyped = false,
            Text = NumberText.IsMissing(to)
            ? $"{first}+" : $"{first}-{(object?)NumberText.Integer(to) ?? to.Text}"
        };
}
