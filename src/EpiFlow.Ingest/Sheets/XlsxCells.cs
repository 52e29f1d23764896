using System.Globalization;
using System.Xml;

namespace EpiFlow.Ingest.Sheets;

/// <summary>Reads the cells of one worksheet of an .xlsx workbook.</summary>
internal sealed class XlsxCells(XlsxWorkbook workbook, SheetLoader loader)
{
    /// <summary>The serial of 1 March 1900. Excel counts a 29 February before it that never was.</summary>
    private const int FirstTrueSerial = 61;

    /// <summary>The serials of the years 100 to 9990.</summary>
    private const int MinSerial = -657_000;
    private const int MaxSerial = 2_955_000;

    private readonly Dictionary<(int Row, short Column), string> _formulasOfZero = [];
    private bool _hasOtherResults;

    public List<Cell[]> Rows(IEnumerable<XmlReader> elements)
    {
        var rows = new List<Cell[]>();
        var row = 0;
        foreach (var xml in elements.Where(xml => xml.LocalName == "row" && xml.Depth == 2))
        {
            row = xml["r"] is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : row + 1;
            var column = -1;
            foreach (var _ in xml.Descendants().Where(element => element == "c"))
            {
                column = xml["r"] is { } address ? ColumnOf(address) : column + 1;
                if (column is < 0 or >= Limits.Columns)
                {
                    throw new InvalidDataException($"A cell of row {row} has no valid column.");
                }

                loader.Add(Read(xml, row, column));
            }

            loader.EndRow(rows);
        }

        // Libraries that cannot calculate, such as XlsxWriter, store 0 as the result of every formula.
        return workbook.AwaitsCalculation && !_hasOtherResults && _formulasOfZero.Count > 0
            ? rows.ConvertAll(cells => Array.ConvertAll(cells, WithoutPlaceholder))
            : rows;
    }

    private static int ColumnOf(string address)
    {
        var column = 0;
        for (var i = 0; i < address.Length && char.IsAsciiLetter(address[i]); i++)
        {
            column = (26 * column) + char.ToUpperInvariant(address[i]) - 'A' + 1;
        }

        return column - 1;
    }

    private Cell WithoutPlaceholder(Cell cell) =>
        _formulasOfZero.TryGetValue((cell.Row, cell.Column), out var formula) ? Cell.Uncalculated(formula, cell.Row, cell.Column) : cell;

    private Cell Read(XmlReader xml, int row, int column)
    {
        var type = xml["t"];
        var style = xml["s"];
        string? value = null;
        string? formula = null;
        foreach (var element in xml.Descendants())
        {
            formula = element == "f" ? xml.Text() : formula;
            value = element switch
            {
                "v" => xml.Text(),
                "is" => XlsxWorkbook.RichText(xml),
                _ => value,
            };
        }

        // An empty result is a true one only where it is text, as from =IF(A1=0, "", A1).
        if (formula is not null && (value is null || (value.Length == 0 && type != "str")))
        {
            return Cell.Uncalculated(formula, row, column);
        }

        if (formula is not null && value == "0")
        {
            _formulasOfZero[(row, (short)column)] = formula;
        }

        _hasOtherResults |= formula is not null && value != "0";
        return type switch
        {
            _ when string.IsNullOrEmpty(value) => Cell.Of(null, row, column),
            "s" => Cell.Of(workbook.SharedStrings[int.Parse(value, CultureInfo.InvariantCulture)], row, column),
            "b" => Cell.Of(value == "1", row, column),
            "d" => Cell.Of(value.Split('T')[0], row, column),
            null or "n" when double.TryParse(value, CultureInfo.InvariantCulture, out var number) => Number(number, style, row, column),
            _ => Cell.Of(value, row, column),
        };
    }

    private Cell Number(double number, string? style, int row, int column)
    {
        var index = style is null ? 0 : int.Parse(style, CultureInfo.InvariantCulture);
        return workbook.Styles.ElementAtOrDefault(index) switch
        {
            NumberFormat.Date when number is > MinSerial and < MaxSerial => Cell.Of(Date(number), row, column),
            NumberFormat.Percent => Cell.Of(number, row, column) with { Trait = CellTrait.Percent },
            _ => Cell.Of(number, row, column),
        };
    }

    private DateTime Date(double serial) => DateTime.FromOADate(serial switch
    {
        _ when workbook.Uses1904 => serial + Sheet.DaysFrom1900To1904,
        >= 0 and < FirstTrueSerial - 1 => serial + 1,
        _ => serial,
    });
}
