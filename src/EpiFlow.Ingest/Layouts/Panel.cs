using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>
/// A table found on a sheet, as fields of equal length. A field is a column where periods run down and a row where they run across,
/// so that all later steps are the same for both.
/// </summary>
/// <param name="Sheet">Where it is.</param>
/// <param name="Title">The lines above it, without notes.</param>
/// <param name="Fields">Its columns or rows.</param>
internal sealed record Panel(Sheet Sheet, string Title, IReadOnlyList<Field> Fields)
{
    private const int MaxTitleLines = 20;

    /// <summary>An error in the table, which is thrown only if this table is chosen.</summary>
    public InputException? Fault { get; init; }

    /// <summary>The first and last line of a table that was unpivoted, inside which no other table can be.</summary>
    public (int First, int Last)? Lines { get; init; }

    public int Length => Fields[0].Cells.Length;

    public Field? Named(string? heading) => heading is null ? null : Fields.FirstOrDefault(field => field.Key == Labels.Key(heading));

    /// <summary>The title above a header: the lines back to the last one that holds data.</summary>
    public static string TitleAbove(Sheet sheet, int header)
    {
        var lines = Enumerable.Range(1, Math.Min(header, MaxTitleLines)).Select(back => sheet.Rows[header - back]);
        var titles = lines.TakeWhile(row => row.Count(NumberText.IsNumber) < 2).Reverse().Select(row => row.Filled().First().Text);
        return string.Join(" | ", titles.Where(line => !Vocabulary.Note.IsMatch(Labels.Key(line))));
    }
}
