namespace EpiFlow.Ingest.Sheets;

/// <summary>A row is an array of cells that ends at its last filled one.</summary>
internal static class CellRows
{
    /// <summary>The cell in a column, which is blank beyond the row's end.</summary>
    public static Cell At(this Cell[] row, int column) => column < row.Length ? row[column] : new("", row[0].Row, (short)column);

    public static IEnumerable<Cell> Filled(this IEnumerable<Cell> cells) => cells.Where(cell => !cell.IsBlank);

    public static Cell[] WithoutTrailingBlanks(this Cell[] row)
    {
        var length = Array.FindLastIndex(row, cell => !cell.IsBlank) + 1;
        return length < row.Length ? row[..length] : row;
    }
}
