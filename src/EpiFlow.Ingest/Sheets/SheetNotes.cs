namespace EpiFlow.Ingest.Sheets;

/// <summary>Says where in a file a table was found.</summary>
internal static class SheetNotes
{
    /// <summary>Notes the sheet, and the smallest range that holds some of its cells.</summary>
    public static void NoteCells(this ReadLog log, Sheet sheet, IEnumerable<Cell> cells)
    {
        if (sheet.Name is not null)
        {
            var hidden = sheet.IsHidden ? ", which is hidden" : "";
            var dateSystem = sheet.Uses1904 ? ", in the 1904 date system" : "";
            log.Note("Sheet", $"'{sheet.Name}'{hidden}{dateSystem}");
        }

        var first = new Cell("", cells.Min(cell => cell.Row), cells.Min(cell => cell.Column));
        var last = new Cell("", cells.Max(cell => cell.Row), cells.Max(cell => cell.Column));
        log.Note("Cells", $"from {sheet.Address(first)} to {sheet.Address(last)}");
    }
}
