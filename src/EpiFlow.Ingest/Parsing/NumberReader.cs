using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Parsing;

/// <summary>What a table's numbers are, which settles whether 1,234 is a thousand or a fraction.</summary>
internal enum NumberNature
{
    Whole,
    Fractions,
    Unknown,
}

/// <summary>Reads the numbers of one table, all under the decimal mark that they show together.</summary>
internal sealed class NumberReader(Sheet sheet, DecimalMark mark)
{
    public static NumberReader For(Sheet sheet, IEnumerable<Cell> cells, NumberNature nature, ReadOptions options) =>
        new(sheet, options.DecimalMark ?? Detect(sheet, cells, nature));

    /// <summary>The cell's number, or null where it is missing. Anything else is an error.</summary>
    public double? Read(Cell cell)
    {
        if (NumberText.Read(cell, mark) is { } value)
        {
            return value;
        }

        var problem = NumberText.IsNumber(cell)
            ? $"{cell.Quoted} does not use the decimal {Figures.Word(mark)} that the table does. Write it as the others are."
            : $"expected a number, but found {cell.Quoted}. Correct it, or leave the cell blank if the value is not known.";
        return NumberText.IsMissing(cell) ? null : throw sheet.Error(cell, problem);
    }

    public double? ReadCount(Cell cell) => Read(cell) switch
    {
        < 0 => throw sheet.Error(cell, $"{cell.Quoted} is negative, which cannot be. Correct it, or leave the cell blank."),
        > 1e15 => throw sheet.Error(cell, $"{cell.Quoted} is too large to be a count. Correct it, or leave the cell blank."),
        var count => count,
    };

    private static DecimalMark Detect(Sheet sheet, IEnumerable<Cell> cells, NumberNature nature)
    {
        var points = 0;
        var commas = 0;
        Cell? open = null;
        foreach (var cell in cells.Where(cell => !cell.IsTyped && cell.Text.AsSpan().ContainsAny('.', ',')))
        {
            var point = NumberText.Read(cell, DecimalMark.Point);
            var comma = NumberText.Read(cell, DecimalMark.Comma);
            points += point is not null && comma is null ? 1 : 0;
            commas += point is null && comma is not null ? 1 : 0;
            open ??= point is not null && comma is not null && point != comma ? cell : null;
        }

        if (points + commas > 0 || open is not { } doubtful)
        {
            return commas > points ? DecimalMark.Comma : DecimalMark.Point;
        }

        // A spreadsheet that separates fields with commas never writes decimal commas.
        var hasComma = doubtful.Text.Contains(',', StringComparison.Ordinal);
        return (nature, hasComma, sheet.Separator) switch
        {
            (NumberNature.Whole, true, _) or (NumberNature.Fractions, false, _) or (NumberNature.Unknown, _, ',') => DecimalMark.Point,
            (NumberNature.Whole, false, ';') or (NumberNature.Fractions, true, _) => DecimalMark.Comma,
            _ => throw sheet.Error(
                doubtful,
                $"{doubtful.Quoted} could be a fraction or a number of thousands. "
                    + $"Set {ReadOptions.Name("decimal_mark")} to point or comma."),
        };
    }
}
