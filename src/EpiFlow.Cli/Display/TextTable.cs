namespace EpiFlow.Cli.Display;

/// <summary>Aligned columns with no borders and no wrapping, so that each row stays one line for a log or for grep.</summary>
internal static class TextTable
{
    /// <param name="output">Where to write.</param>
    /// <param name="rows">The headings, then the rows.</param>
    /// <param name="numeric">The columns that align to the right.</param>
    public static void Write(TextWriter output, IReadOnlyList<string[]> rows, params int[] numeric)
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToList();
        foreach (var row in rows)
        {
            var cells = row.Select((cell, column) =>
                numeric.Contains(column) ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]));
            output.WriteLine(string.Join("  ", cells).TrimEnd());
        }
    }
}
