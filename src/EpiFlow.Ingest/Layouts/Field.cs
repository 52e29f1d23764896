using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>A column or a row of a table, with a cell for each entry.</summary>
/// <param name="heading">The cell that names it.</param>
/// <param name="context">The labels that it stands under, such as "Males".</param>
/// <param name="cells">Its cell in each entry of the table.</param>
internal sealed class Field(Cell heading, string context, Cell[] cells)
{
    private const int SampleSize = 200;

    private bool? _isNumeric;

    public Cell Heading { get; } = heading;

    public string Key { get; } = Labels.Key(heading.Text);

    public string Context { get; } = context;

    public Cell[] Cells { get; } = cells;

    /// <summary>The first cell with each text. A long table repeats a few labels many times.</summary>
    public Cell[] DistinctCells => field ??= [.. Cells.DistinctBy(cell => cell.Text)];

    /// <summary>The key of each entry's cell, worked out once for each text.</summary>
    public string[] Keys => field ??= KeysOfCells();

    public bool IsNumeric => _isNumeric ??= Mostly(NumberText.IsNumber);

    /// <summary>Whether half of the values pass a test, judged from the first few hundred. The others are errors to report later.</summary>
    public bool Mostly(Func<Cell, bool> test)
    {
        var sample = Cells.Filled().Where(cell => test(cell) || !NumberText.IsMissing(cell)).Take(SampleSize).ToList();
        return sample.Count > 0 && 2 * sample.Count(test) >= sample.Count;
    }

    public Field With(IEnumerable<Cell> others) => new(Heading, Context, [.. others]);

    private string[] KeysOfCells()
    {
        var keys = DistinctCells.ToDictionary(cell => cell.Text, cell => Labels.Key(cell.Text));
        return Array.ConvertAll(Cells, cell => keys[cell.Text]);
    }
}
