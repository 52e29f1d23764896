using EpiFlow.Ingest.Sheets;

namespace EpiFlow.Ingest.Parsing;

/// <summary>
/// Applies the user's markers of a missing value before tables are looked for, as a column full of them is still numeric.
/// </summary>
internal static class MissingMarkers
{
    /// <summary>A marker that is a number may also be a day or an age, and is left for <see cref="NumberReader"/>.</summary>
    public static Sheet Apply(Sheet sheet, IReadOnlyList<string> markers)
    {
        var words = markers.Select(marker => Cell.Of(marker, 0, 0))
            .Where(marker => !NumberText.IsNumber(marker) && !NumberText.IsMissing(marker))
            .Select(marker => marker.Text)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        return words.Count == 0 ? sheet : sheet with { Rows = [.. sheet.Rows.Select(row => Array.ConvertAll(row, Replace))] };

        Cell Replace(Cell cell) => words.Contains(cell.Text) ? cell with { Text = "NA" } : cell;
    }
}
