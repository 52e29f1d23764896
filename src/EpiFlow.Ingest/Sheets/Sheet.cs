namespace EpiFlow.Ingest.Sheets;

/// <summary>A worksheet or a delimited file: its rows that hold anything, each without its trailing blanks.</summary>
/// <param name="Path">The file.</param>
/// <param name="Name">The worksheet's name; null for delimited text.</param>
/// <param name="Rows">The cells.</param>
internal sealed record Sheet(string Path, string? Name, IReadOnlyList<Cell[]> Rows)
{
    public const int DaysFrom1900To1904 = 1462;

    public bool IsHidden { get; init; }

    /// <summary>The workbook counts its date serials from 1904, as Excel for the Macintosh did, and not from 1900.</summary>
    public bool Uses1904 { get; init; }

    /// <summary>Loads the whole workbook, where this sheet was loaded alone.</summary>
    public Func<IReadOnlyList<Sheet>>? LoadWorkbook { get; init; }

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

    /// <summary>An error at a cell. Whatever was expected of an uncalculated formula, the cause is that it has no value.</summary>
    public InputException Error(Cell cell, string problem) => new(PlaceOf(cell), cell.Trait == CellTrait.Uncalculated
        ? $"the formula {cell.Quoted} was never calculated, so the file holds no value for it. "
            + "Open the workbook in Excel or LibreOffice, recalculate it and save it."
        : problem);

    public int FieldCount(Cell[] row) => PaddedLines.GetValueOrDefault(row[0].Row, row.Length);

    /// <summary>The error for a row of data in which the file breaks off, since its last number may have lost digits.</summary>
    public InputException? CutShort(Cell[] row) => row[0].Row == UnfinishedLine
        ? Error(row[^1], "the file ends in the middle of this line, so it may have been cut short. Complete it, or download it again.")
        : null;

    private static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));
}
