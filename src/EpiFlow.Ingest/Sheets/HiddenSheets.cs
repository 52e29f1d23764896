using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Sheets;

/// <summary>A hidden sheet is often a stale copy or a working, so it is read only if it is named or no visible sheet will do.</summary>
internal static class HiddenSheets
{
    /// <summary>Of some tables, those on visible sheets if there are any. Warns wherever a hidden sheet has one.</summary>
    public static List<T> PreferVisible<T>(
        IReadOnlyList<T> tables, Func<T, Sheet> sheetOf, ReadOptions options, ICollection<string> warnings)
    {
        var hidden = tables.Select(sheetOf).Where(sheet => sheet.IsHidden).ToList();
        var visible = tables.Where(table => !sheetOf(table).IsHidden).ToList();
        if (hidden.Count > 0 && options.Sheet is null)
        {
            var names = Labels.List(hidden.Select(sheet => sheet.Name!));
            warnings.Add(visible.Count > 0
                ? $"{hidden[0].Path}: the tables on hidden sheets ({names}) were passed over. {ReadOptions.Name("sheet")} chooses one."
                : $"{hidden[0].Path}: only hidden sheets ({names}) have such a table. Check that it is up to date.");
        }

        return visible.Count > 0 ? visible : [.. tables];
    }
}
