using System.Globalization;
using System.Text;

namespace EpiFlow.Ingest.Sheets;

/// <summary>What a workbook knows of a cell beyond its text.</summary>
internal enum CellTrait : byte
{
    None,

    /// <summary>It is shown as a percentage, so -0.4 stands for -40%.</summary>
    Percent,

    /// <summary>A formula that has no stored result. It counts as a number in finding a table, and is an error to read.</summary>
    Uncalculated,
}

/// <summary>A cell as text, whatever the file's format. A workbook's dates are written year first.</summary>
/// <param name="Text">The content, cleaned of what cannot be seen.</param>
/// <param name="Row">The row or line, from 1, as an editor shows it.</param>
/// <param name="Column">The column, from 0.</param>
/// <param name="IsTyped">A workbook stored it as a number, so that its point is a decimal point whatever the text around it uses.</param>
internal readonly record struct Cell(string Text, int Row, short Column, bool IsTyped = false)
{
    private const int MaxQuoted = 60;

    public CellTrait Trait { get; init; }

    public bool IsBlank => Text.Length == 0;

    /// <summary>The text for a message.</summary>
    public string Quoted => Text.Length <= MaxQuoted ? $"'{Text}'" : $"'{Text[..MaxQuoted]}...'";

    /// <summary>The same, for a message that says what was found in place of what was expected.</summary>
    public string Found => IsBlank ? "nothing" : Quoted;

    public static Cell Uncalculated(string formula, int row, int column) =>
        new($"={formula}", row, (short)column, IsTyped: true) { Trait = CellTrait.Uncalculated };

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
        // Most cells are plain numbers or words, with no space, quotation mark or letter beyond ASCII.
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
