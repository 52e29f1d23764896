using System.Globalization;
using System.Text;

namespace EpiFlow.Ingest.Sheets;

/// <summary>A cell as text, whatever the file's format. A workbook's dates are written year first.</summary>
/// <param name="Text">The content, cleaned of what cannot be seen.</param>
/// <param name="Row">The row or line, from 1, as an editor shows it.</param>
/// <param name="Column">The column, from 0.</param>
/// <param name="IsTyped">A workbook stored it as a number, so that its point is a decimal point whatever the text around it uses.</param>
internal readonly record struct Cell(string Text, int Row, short Column, bool IsTyped = false)
{
    private const int MostQuoted = 60;

    public bool IsBlank => Text.Length == 0;

    /// <summary>The text for a message.</summary>
    public string Quoted => Text.Length <= MostQuoted ? $"'{Text}'" : $"'{Text[..MostQuoted]}...'";

    public static Cell Of(object? value, int row, int column) => value switch
    {
        null => new("", row, (short)column),
        string text => new(Clean(text), row, (short)column),
        DateTime date => new(date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture), row, (short)column),
        _ => new(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "", row, (short)column, value is double or int),
    };

    /// <summary>
    /// One plain space between words and none around them, one kind of dash, and no marks that force a spreadsheet to keep text.
    /// </summary>
    private static string Clean(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange('(', '~') && !text.StartsWith('='))
        {
            return text;
        }

        var clean = new StringBuilder(text.Length);
        foreach (var letter in Composed(text).Where(letter => char.GetUnicodeCategory(letter) != UnicodeCategory.Format))
        {
            if (!char.IsWhiteSpace(letter) && !char.IsControl(letter))
            {
                clean.Append(letter is (>= '\u2010' and <= '\u2015') or '\u2212' ? '-' : letter);
            }
            else if (clean.Length > 0 && clean[^1] != ' ')
            {
                clean.Append(' ');
            }
        }

        return clean.ToString().TrimEnd() switch
        {
            ['=', '"', .. var formula, '"'] => formula.Trim(),
            ['\'', .. var quoted, '\''] => quoted.Trim(),
            ['\'', .. var forced] => forced.Trim(),
            var plain => plain,
        };
    }

    /// <summary>Some systems store an accent apart from its letter. Text that may not be valid Unicode cannot be normalised.</summary>
    private static string Composed(string text) => text.AsSpan().ContainsAnyInRange('\uD800', '\uFFFF') ? text : text.Normalize();
}

internal static class CellRows
{
    /// <summary>The cell in a column, which is blank beyond the row's end.</summary>
    public static Cell At(this Cell[] row, int column) => column < row.Length ? row[column] : new("", row[0].Row, (short)column);

    public static IEnumerable<Cell> Filled(this IEnumerable<Cell> cells) => cells.Where(cell => !cell.IsBlank);

    public static Cell[] WithoutTrailingBlanks(this Cell[] row) =>
        Array.FindLastIndex(row, cell => !cell.IsBlank) + 1 is var length && length < row.Length ? row[..length] : row;
}
