using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;

namespace EpiFlow.Ingest.LongTables;

/// <summary>Reads the cells that were not plain numbers. A negative count is kept, since publishers correct backlogs with them.</summary>
internal sealed class LongValues
{
    private const double MaxCount = 1e15;

    private readonly Sheet _sheet;
    private readonly NumberReader _numbers;
    private readonly Cell[][] _cells;
    private readonly double?[][] _values;

    public LongValues(Sheet sheet, IReadOnlyList<ValueColumn> columns, SourceKind kind, ReadOptions options)
    {
        _sheet = sheet;
        var evidence = columns.SelectMany(column => column.Evidence).ToList();
        _numbers = NumberReader.For(sheet, evidence, kind == SourceKind.Counts ? NumberNature.Unknown : NumberNature.Whole, options);
        _cells = [.. columns.Select(column => column.Unparsed.ToArray())];
        _values = Array.ConvertAll(_cells, cells => new double?[cells.Length]);

        // What was already parsed with a decimal point is refused if the rest of the table has decimal commas.
        foreach (var column in columns)
        {
            foreach (var cell in column.Evidence.Skip(column.Unparsed.Count()))
            {
                _numbers.Read(cell);
            }
        }
    }

    /// <summary>A count's value; NaN where it is missing.</summary>
    /// <exception cref="InputException">Its cell is not a number.</exception>
    public double Of(in LongRow row) => double.IsNaN(row.Value) ? OfText(row) : row.Value;

    private double OfText(in LongRow row)
    {
        var column = row.Label % _cells.Length;
        var text = ValueColumn.TextOf(row.Value);
        return _values[column][text] ??= Read(_cells[column][text] with { Row = row.Line });
    }

    private double Read(Cell cell) => _numbers.Read(cell) switch
    {
        > MaxCount or < -MaxCount => throw _sheet.Error(cell, $"{cell.Quoted} is too large to be a count. Correct it, or leave it blank."),
        var value => value ?? double.NaN,
    };
}
