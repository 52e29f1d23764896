using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>
/// A table found on a sheet, as fields of equal length. A field is a column where periods run down and a row where they run across,
/// so that all later steps are the same for both.
/// </summary>
/// <param name="Sheet">Where it is.</param>
/// <param name="Title">The lines above it, without notes.</param>
/// <param name="Fields">Its columns or rows.</param>
internal sealed record Panel(Sheet Sheet, string Title, IReadOnlyList<Field> Fields)
{
    /// <summary>Something wrong with it, which matters only if it turns out to be the table wanted.</summary>
    public InputException? Fault { get; init; }

    public int Length => Fields[0].Cells.Length;

    public Field? Named(string? heading) => heading is null ? null : Fields.FirstOrDefault(field => field.Key == Labels.Key(heading));

    /// <summary>The title above a header: the lines back to the last one that holds data.</summary>
    public static string TitleAbove(Sheet sheet, int header)
    {
        var lines = Enumerable.Range(1, Math.Min(header, 20)).Select(back => sheet.Rows[header - back]);
        var titles = lines.TakeWhile(row => row.Count(NumberText.IsNumber) < 2).Reverse().Select(row => row.Filled().First().Text);
        return string.Join(" | ", titles.Where(line => !Vocabulary.Note.IsMatch(Labels.Key(line))));
    }
}

/// <param name="heading">The cell that names it.</param>
/// <param name="context">The labels that it stands under, such as "Males".</param>
/// <param name="cells">Its cell in each entry of the table.</param>
internal sealed class Field(Cell heading, string context, Cell[] cells)
{
    private bool? _isNumeric;

    public Cell Heading { get; } = heading;

    public string Key { get; } = Labels.Key(heading.Text);

    public string Context { get; } = context;

    public Cell[] Cells { get; } = cells;

    public bool IsNumeric => _isNumeric ??= Mostly(NumberText.IsNumber);

    /// <summary>Whether half of the values pass a test, judged from the first few hundred. The others are errors to report later.</summary>
    public bool Mostly(Func<Cell, bool> test)
    {
        var sample = Cells.Filled().Where(cell => test(cell) || !NumberText.IsMissing(cell)).Take(200).ToList();
        return sample.Count > 0 && 2 * sample.Count(test) >= sample.Count;
    }

    public Field With(IEnumerable<Cell> others) => new(Heading, Context, [.. others]);
}
