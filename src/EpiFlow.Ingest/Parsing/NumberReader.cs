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
/// <param name="missing">The user's own markers of a missing value.</param>
internal sealed class NumberReader(Sheet sheet, DecimalMark mark, IReadOnlyList<string> missing)
{
    /// <summary>Of figures with three decimals only one in a thousand is whole, so this share of whole ones rules them out.</summary>
    private const double MinWholeShare = 0.05;

    public DecimalMark Mark => mark;

    /// <param name="warnings">Told where the decimal mark was judged from the sizes of the numbers.</param>
    public static NumberReader For(
        Sheet sheet, IEnumerable<Cell> cells, NumberNature nature, ReadOptions options, ICollection<string>? warnings = null) =>
        new(sheet, options.DecimalMark ?? Detect(sheet, cells, nature, warnings), options.Missing);

    /// <summary>The cell's number, or null where it is missing. Anything else is an error.</summary>
    public double? Read(Cell cell)
    {
        if (missing.Count > 0 && missing.Any(marker => IsMarker(cell, marker)))
        {
            return null;
        }

        if (NumberText.Read(cell, mark) is { } value)
        {
            return value;
        }

        return NumberText.IsMissing(cell) ? null : throw sheet.Error(cell, NumberText.IsNumber(cell)
            ? $"{cell.Quoted} does not use the decimal {Figures.Word(mark)} that the table does. Write it as the others are."
            : $"expected a number, but found {cell.Quoted}. {MissingRemedy(cell)}");
    }

    public double? ReadCount(Cell cell) => Read(cell) switch
    {
        < 0 => throw sheet.Error(cell, $"{cell.Quoted} is negative, which cannot be. {MissingRemedy(cell)}"),
        > 1e15 => throw sheet.Error(cell, $"{cell.Quoted} is too large to be a count. {MissingRemedy(cell)}"),
        var count => count,
    };

    private static string MissingRemedy(Cell cell) =>
        $"Correct it or, if the value is not known, leave the cell blank or list it under 'missing' (--missing={cell.Quoted}).";

    private static DecimalMark Detect(Sheet sheet, IEnumerable<Cell> cells, NumberNature nature, ICollection<string>? warnings)
    {
        var points = 0;
        var commas = 0;
        var wholes = new List<double>();
        var ambiguous = new List<Cell>();
        foreach (var cell in cells.Where(cell => !cell.IsTyped))
        {
            var point = NumberText.Read(cell, DecimalMark.Point);
            var comma = cell.Text.AsSpan().ContainsAny('.', ',') ? NumberText.Read(cell, DecimalMark.Comma) : point;
            points += point is not null && comma is null ? 1 : 0;
            commas += point is null && comma is not null ? 1 : 0;
            if (point is not null && comma is not null && point != comma)
            {
                ambiguous.Add(cell);
            }
            else if (point > 0)
            {
                wholes.Add(point.Value);
            }
        }

        if (points + commas > 0 || ambiguous is not [var first, ..])
        {
            return commas > points ? DecimalMark.Comma : DecimalMark.Point;
        }

        var hasComma = first.Text.Contains(',', StringComparison.Ordinal);
        if (nature != NumberNature.Fractions && !hasComma && sheet.Separator != ';' && AreThousands(wholes, ambiguous.Count))
        {
            warnings?.Add($"{sheet.PlaceOf(first)}: the point in {first.Quoted} was taken to mark thousands, since the numbers without one "
                + $"are whole and reach {Figures.Text(wholes.Max())}. "
                + $"If it is a decimal point, set {ReadOptions.Name("decimal_mark")} to point.");
            return DecimalMark.Comma;
        }

        // A spreadsheet that separates fields with commas never writes decimal commas.
        return (nature, hasComma, sheet.Separator) switch
        {
            (NumberNature.Whole, true, _) or (NumberNature.Fractions, false, _) or (NumberNature.Unknown, _, ',') => DecimalMark.Point,
            (NumberNature.Whole, false, ';') or (NumberNature.Fractions, true, _) => DecimalMark.Comma,
            _ => throw sheet.Error(
                first,
                $"{first.Quoted} could be a fraction or a number of thousands. Set {ReadOptions.Name("decimal_mark")} to point or comma."),
        };
    }

    /// <summary>Whether numbers such as 1.012 stand among whole ones that come up to 1000 and stop there, such as 870 and 955.</summary>
    private static bool AreThousands(List<double> wholes, int dotted) =>
        wholes.Count >= Math.Max(2, MinWholeShare * dotted) && wholes.Max() is >= 100 and < 1000;

    /// <summary>A numeric marker matches by value, so that -1 also stands for -1.0.</summary>
    private bool IsMarker(Cell cell, string marker) =>
        string.Equals(cell.Text, marker, StringComparison.OrdinalIgnoreCase)
        || (NumberText.Read(Cell.Of(marker, 0, 0)) is { } number && number == NumberText.Read(cell, mark));
}
