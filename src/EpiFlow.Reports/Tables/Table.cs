namespace EpiFlow.Reports.Tables;

/// <summary>Columns of equal length, for a CSV file, a sheet or a chart.</summary>
internal class Table(IReadOnlyList<Column> columns)
{
    public IReadOnlyList<Column> Columns { get; } = columns;

    public int RowCount => Columns.Count == 0 ? 0 : Columns[0].Values.Count;

    /// <summary>Starts a table with a row for each item and no columns.</summary>
    public static Table<T> Of<T>(IEnumerable<T> rows) => new([.. rows], []);
}

/// <summary>A table that still knows the items behind its rows, so that columns can be added to it.</summary>
internal sealed class Table<T>(IReadOnlyList<T> rows, IReadOnlyList<Column> columns) : Table(columns)
{
    public Table<T> With(string name, Func<T, object?> value, NumberFormat? format = null) =>
        new(rows, [.. Columns, new Column(name, [.. rows.Select(value)], format)]);

    /// <summary>Adds the column only where it would tell the reader something, such as the variant when there are several.</summary>
    public Table<T> WithIf(bool wanted, string name, Func<T, object?> value, NumberFormat? format = null) =>
        wanted ? With(name, value, format) : this;
}
