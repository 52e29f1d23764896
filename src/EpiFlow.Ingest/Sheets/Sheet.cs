namespace EpiFlow.Ingest.Sheets;

/// <summary>A worksheet or a delimited file: its rows that hold anything, each without its trailing blanks.</summary>
/// <param name="Path">The file.</param>
/// <param name="Name">The worksheet's name; null for delimited text.</param>
/// <param name="Rows">The cells.</param>
internal sealed record Sheet(string Path, string? Name, IReadOnlyList<Cell[]> Rows)
{
    /// <summary>What separates the fields of delimited text.</summary>
    public char? Separator { get; init; }

    /// <summary>How many fields were on each line of text that ended in blank ones.</summary>
    public IReadOnlyDictionary<int, int> PaddedLines { get; init; } = new Dictionary<int, int>();

    /// <summary>The last line of text, if it stops short of the line before it and has no line end.</summary>
    public int? UnfinishedLine { get; init; }

    public string Position => Name is null ? Path : $"{Path}, sheet '{Name}'";

    public string PlaceOf(Cell cell) => $"{Position}, {Address(cell)}";

    public string Address(Cell cell) =>
        Name is null ? $"line {cell.Row}, column {cell.Column + 1}" : $"cell {Letters(cell.Column)}{cell.Row}";

    public InputException Error(Cell cell, string problem) => new(PlaceOf(cell), problem);

    public int FieldCount(Cell[] row) => PaddedLines.GetValueOrDefault(row[0].Row, row.Length);

    /// <summary>The error for a row of data in which the file breaks off, since its last number may have lost digits.</summary>
    public InputException? CutShort(Cell[] row) => row[0].Row == UnfinishedLine
        ? Error(row[^1], "the file ends in the middle of this line, so it may have been cut short. Complete it, or download it again.")
        : null;

    private static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));
}
