namespace EpiFlow.Ingest.Sheets;

/// <summary>Collects a workbook's cells into sheets, whatever its format, and holds the whole workbook to the limit on cells.</summary>
/// <param name="path">The file.</param>
/// <param name="isWanted">Whether the cells of the sheet with this name are needed.</param>
/// <param name="cancellation">Checked at every row.</param>
internal sealed class SheetLoader(string path, Func<string, bool> isWanted, CancellationToken cancellation)
{
    private readonly List<Cell> _row = [];
    private long _cells;

    public string Path => path;

    /// <summary>A sheet, whose rows are read only if it is wanted.</summary>
    public Sheet Sheet(string name, bool isHidden, Func<List<Cell[]>> readRows) =>
        new(path, name.Trim(), isWanted(name.Trim()) ? readRows() : []) { IsHidden = isHidden };

    /// <summary>Puts a cell in the current row, after as many blank ones as its column needs.</summary>
    public void Add(Cell cell)
    {
        if (cell.IsBlank)
        {
            return;
        }

        while (_row.Count <= cell.Column)
        {
            _row.Add(new Cell("", cell.Row, (short)_row.Count));
        }

        _row[cell.Column] = cell;
    }

    /// <summary>Adds the current row to a sheet's rows if it holds anything, and begins the next.</summary>
    public void EndRow(List<Cell[]> rows)
    {
        cancellation.ThrowIfCancellationRequested();
        _cells += _row.Count;
        if (_cells > Limits.Cells)
        {
            throw SheetFile.TooManyCells(path);
        }

        if (_row.Count > 0)
        {
            rows.Add([.. _row]);
            _row.Clear();
        }
    }
}
