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
/// <param name="Entry">Its entry in the table.</param>
/// <param name="Date">Its date as written.</param>
/// <param name="Label">Its age or cohort as written.</param>
/// <param name="Part">Its sex or region, where those are to be added up.</param>
/// <param name="Value">The number; null where missing.</param>
internal sealed record CountCell(Sheet Sheet, Cell Cell, int Entry, DateOnly Date, Cell Label, string Part, double? Value)
{
    public InputException Error(string problem) => Sheet.Error(Cell, problem);
}

/// <summary>Reads the dates, labels and numbers of a chosen table.</summary>
internal sealed class CountCells(Candidate candidate, SourceKind kind, ReadOptions options, ReadLog log)
{
    private readonly Layout _layout = candidate.Layout;
    private readonly Sheet _sheet = candidate.Sheet;
    private readonly List<Field> _summed = [.. options.Sum.Select(heading => candidate.Layout.Panel.Named(heading)!)];

    private readonly List<Field> _fields =
        [.. candidate.Block.Fields.Append(candidate.Block.Total).Append(candidate.Block.Unknown).OfType<Field>()];

    public List<CountCell> Read()
    {
        if (_layout.Panel.Fault is { } fault)
        {
            throw fault;
        }

        var entries = Entries();
        var dates = Dates(entries);
        var valueOf = ValueReader(entries);
        var sex = candidate.Sex;
        var cells = new List<CountCell>();
        foreach (var entry in entries)
        {
            var date = dates.GetValueOrDefault(entry, CountTable.DayZero);
            var part = string.Join('|', _summed.Select(field => field.Keys[entry]).Prepend(sex));
            foreach (var field in _fields)
            {
                // A total that was never calculated only goes unchecked.
                var cell = field.Cells[entry];
                var value = field == candidate.Block.Total && cell.Trait == CellTrait.Uncalculated ? null : valueOf(cell);
                cells.Add(new CountCell(_sheet, cell, entry, date, Label(field, entry), part, value));
            }
        }

        CellWarnings.Of(candidate, _fields, log);
        cells = _summed.Aggregate(cells, (kept, field) => new SummedParts(_sheet, field, options, log).WithoutTotals(kept));
        return options.AbsentIsZero && cells.Count > 0 ? [.. cells, .. Zeros(cells, dates.Values)] : cells;
    }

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

    private Func<Cell, double?> ValueReader(List<int> entries)
    {
        var inThousands = kind == SourceKind.Population && candidate.Says(Vocabulary.InThousands);
        if (inThousands)
        {
            log.Warn(_sheet.Position, "the table says that it is in thousands, so its numbers were multiplied by 1000.");
        }

        var nature = kind == SourceKind.Counts || inThousands ? NumberNature.Unknown : NumberNature.Whole;
        var cells = _fields.SelectMany(field => entries.Select(entry => field.Cells[entry]));
        var numbers = NumberReader.For(_sheet, cells, nature, options, log.Warnings);
        var units = inThousands ? "thousands, multiplied by 1000" : candidate.IsOfRates ? "rates, as written" : "counts, as written";
        log.Note("Units", $"{units}, with a decimal {Figures.Word(numbers.Mark)}");
        return cell => inThousands && numbers.ReadCount(cell) is { } thousands ? Math.Round(1000 * thousands) : numbers.ReadCount(cell);
    }

    /// <summary>
    /// The date of each entry. The table's other series are dated too where they matter: they may show a New Year that these weeks
    /// all follow, and they give the span over which absent rows are zero.
    /// </summary>
    private Dictionary<int, DateOnly> Dates(List<int> entries)
    {
        if (_layout.Time is not { } time)
        {
            return [];
        }

        var needsOthers = options.AbsentIsZero || (time is { HasDates: false, Role: TimeRole.Week } && options.Year is not null);
        var dated = needsOthers ? [.. entries.Union(_layout.Entries.Where(HasValue)).Order()] : entries;
        var series = _summed.Append(_layout.Group).OfType<Field>()
            .Concat(needsOthers ? _layout.Others.Where(field => candidate.Facets.Any(facet => facet.Heading == field.Key)) : [])
            .ToList();
        return dated.Zip(time.Dates(_sheet, dated, SeriesOf, options, log)).ToDictionary();

        string SeriesOf(int entry) => string.Join('|', series.Select(field => field.Keys[entry]));
    }

    /// <summary>An entry without values needs no date that makes sense: ONS has listed a week twice, and a 53rd that was not.</summary>
    private List<int> Entries()
    {
        var filled = candidate.Entries.Where(HasValue).ToHashSet();
        var taken = _layout.Group is null && _summed.Count == 0 ? filled.Select(entry => _layout.Time?.Key(entry)).ToHashSet() : [];
        return [.. candidate.Entries.Where(entry => filled.Contains(entry) || IsMissingCount(entry))];

        bool IsMissingCount(int entry) =>
            _layout.Group?.Cells[entry].IsBlank != true && !IsWeek53(entry) && !taken.Contains(_layout.Time?.Key(entry));

        bool IsWeek53(int entry) =>
            _layout.Time is { HasDates: false, Role: TimeRole.Week } time && TimeRoles.Week(time.Main.Cells[entry])?.Week == 53;
    }

    private bool HasValue(int entry) => _fields.Exists(field => !NumberText.IsMissing(field.Cells[entry]));

    /// <summary>
    /// A zero for each period and each age that only the table's other series have. Without them, a region with no deaths in the
    /// last week would seem to end early, and one with none among children would lack those ages.
    /// </summary>
    private IEnumerable<CountCell> Zeros(List<CountCell> cells, IEnumerable<DateOnly> allDates)
    {
        var others = _layout.Entries.Where(HasValue).ToList();
        var dates = allDates.Except(cells.Select(cell => cell.Date));
        var own = cells.DistinctBy(cell => cell.Label.Text).Select(cell => AgeText.ReadOrRestore(cell.Label)).OfType<AgeLabel>().ToList();
        var ages = others.Select(entry => Label(_fields[0], entry)).DistinctBy(label => label.Text).Where(IsOtherAge);
        var zero = cells.Find(cell => AgeText.IsBand(cell.Label)) ?? cells[0];
        return dates.Select(date => zero with { Date = date, Value = 0 }).Concat(ages.Select(age => zero with { Label = age, Value = 0 }));

        bool IsOtherAge(Cell label) => own.Count > 0
            && AgeText.ReadOrRestore(label) is { Band: var band }
            && !own.Exists(age => age.Band.Contains(band) || band.Contains(age.Band));
    }

    private Cell Label(Field field, int entry) => candidate switch
    {
        _ when field == candidate.Block.Total || !candidate.IsGrouped => field.Heading with { Text = Group.Everyone.Name },
        { Block.IsWide: true } => InUnit(field.Heading, field.Context),
        { Layout: { Group: { } firstAge, LastAge: { } lastAge } } => Band(firstAge.Cells[entry], lastAge.Cells[entry]),
        _ => InUnit(_layout.Group!.Cells[entry], _layout.Group.Key),
    };

    /// <summary>An age with the unit that its heading gives it, as in "Age (months)".</summary>
    private Cell InUnit(Cell age, string heading)
    {
        if (Vocabulary.AgeUnit.Match(heading) is not { Success: true } unit || AgeText.Read(age.Text) is null
            || Vocabulary.OwnUnit.IsMatch(age.Text))
        {
            return age;
        }

        return unit.Groups["months"].Success
            ? age with { Text = $"{age.Text} months", IsTyped = false }
            : throw _sheet.Error(age, $"by their heading these ages are in {unit.Groups["unit"]}. Give them in years or months.");
    }
}
