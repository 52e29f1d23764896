using System.Globalization;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;

namespace EpiFlow.Ingest.LongTables;

/// <summary>
/// Reads a column of counts. A plain number is parsed from its bytes. Any other text, such as NA or 1,234, is numbered and read once
/// the whole column has shown which decimal mark it uses.
/// </summary>
internal sealed class ValueColumn(string path, int column, ReadOptions options)
{
    private const int MaxPlainDigits = 15;

    private readonly KeyColumn _texts = new(path, [column]);

    /// <summary>The numbers that stand for a missing value, such as 999.</summary>
    private readonly double[] _markers = [.. options.Missing.Select(marker => NumberText.Read(Cell.Of(marker, 0, 0))).OfType<double>()];

    /// <summary>The first number that was parsed with a decimal point, as evidence of the decimal mark.</summary>
    private Cell? _pointed;

    public int Column => column;

    public IEnumerable<Cell> Unparsed => _texts.Values.Select(cells => cells[0]);

    public IEnumerable<Cell> Evidence => _pointed is { } cell ? Unparsed.Append(cell) : Unparsed;

    /// <summary>The number among <see cref="Unparsed"/> of the text that a NaN from <see cref="Read"/> stands for.</summary>
    public static int TextOf(double value) => (int)BitConverter.DoubleToInt64Bits(value);

    /// <summary>The row's value or, if that is not a plain number, a NaN that holds the number of its text in its lowest bits.</summary>
    public double Read(RecordCursor row)
    {
        var bytes = row.Bytes(column);
        if (WholeNumber(bytes) is { } whole && (_markers.Length == 0 || !_markers.Contains(whole)))
        {
            return whole;
        }

        if (options.DecimalMark != DecimalMark.Comma && Fraction(bytes) is { } fraction && !_markers.Contains(fraction))
        {
            _pointed ??= row.Cells().At(column);
            return fraction;
        }

        return BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(double.NaN) | (uint)_texts.NumberOf(row));
    }

    private static long? WholeNumber(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length is 0 or > MaxPlainDigits)
        {
            return null;
        }

        var number = 0L;
        foreach (var digit in bytes)
        {
            if (!char.IsAsciiDigit((char)digit))
            {
                return null;
            }

            number = (10 * number) + (digit - '0');
        }

        return number;
    }

    /// <summary>A number whose point cannot mark thousands, as that of 1.234 might.</summary>
    private static double? Fraction(ReadOnlySpan<byte> bytes)
    {
        var point = bytes.IndexOf((byte)'.');
        var mayMarkThousands = point is >= 1 and <= 3 && point == bytes.Length - 4;
        return point is > 0 and <= MaxPlainDigits && !mayMarkThousands
            && double.TryParse(bytes, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value)
            ? value
            : null;
    }
}
