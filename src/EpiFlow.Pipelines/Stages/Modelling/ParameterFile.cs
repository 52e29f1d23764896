using EpiFlow.Ingest;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Models;

namespace EpiFlow.Pipelines.Stages.Modelling;

/// <summary>Reads parameter values from a table with a column for each, in any order and among any others.</summary>
internal static class ParameterFile
{
    /// <summary>Each row's values, in the order of <paramref name="names"/>.</summary>
    /// <exception cref="InputException">A column or a value is missing.</exception>
    public static IReadOnlyList<double[]> Read(string path, IReadOnlyList<string> names, CancellationToken cancellation)
    {
        // The headings are the row that names the most parameters, wherever titles have pushed it.
        var wanted = names.ToHashSet();
        var (sheet, top) = SheetFile.Load(path, sheet: null, cancellation)
            .SelectMany(each => Enumerable.Range(0, each.Rows.Count).Select(row => (Sheet: each, Row: row)))
            .DefaultIfEmpty()
            .MaxBy(each => each.Sheet?.Rows[each.Row].Count(cell => wanted.Contains(cell.Text)));
        var headings = sheet?.Rows[top] ?? throw new InputException(path, "the file holds no table. It needs a column for each parameter.");
        var columns = names.Select(Column).ToList();
        var rows = sheet.Rows.Skip(top + 1).Select(row => columns.Select(row.At).ToArray()).ToList();
        var numbers = NumberReader.For(sheet, rows.SelectMany(row => row), NumberNature.Fractions, new());
        return [.. rows.Select(row => row.Zip(names, Value).ToArray())];

        int Column(string name) => Array.FindAll(headings, cell => cell.Text == name) switch
        {
            [var heading] => heading.Column,
            [_, var second, ..] => throw sheet.Error(second, $"two columns are named '{name}'. Remove one."),
            _ => throw new InputException(
                sheet.Position, $"there is no column '{name}', and each inferred parameter needs one. {Hint(name)}"),
        };

        string Hint(string name) => headings.Filled().Select(cell => cell.Text).Except(names).ToList() is { Count: > 0 } others
            ? $"Of the other columns: {Spelling.Suggest(name, others)}"
            : "Add it.";

        double Value(Cell cell, string name) => numbers.Read(cell) ?? throw sheet.Error(cell, $"'{name}' has no value. Give it one.");
    }
}
