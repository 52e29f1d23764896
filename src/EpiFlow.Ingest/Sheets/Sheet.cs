namespace EpiFlow.Ingest.Sheets;

/// <summary>A worksheet or a delimited file: its rows that hold anything, each without its trailing blanks.</summary>
/// <param name="Path">The file.</param>
/// <param name="Name">The worksheet's name; null for delimited text.</param>
/// <param name="Rows">The cells.</param>
internal sealed record Sheet(string Path, string? Name, IReadOnlyList<Cell[]> Rows)
{
    /// <summary>What separates the fields of delimited text.</summary>
    public char? Separator { get; init; }

    public string Place => Name is null ? Path : $"{Path}, sheet '{Name}'";

    public string PlaceOf(Cell cell) => $"{Place}, {Address(cell)}";

    public string Address(Cell cell) =>
        Name is null ? $"line {cell.Row}, column {cell.Column + 1}" : $"cell {Letters(cell.Column)}{cell.Row}";

    public InputException Error(Cell cell, string problem) => new(PlaceOf(cell), problem);

    private static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));
}
