using System.Text;
using ExcelDataReader;

namespace EpiFlow.Ingest.Sheets;

/// <summary>Reads the binary format of Excel 97 to 2003 through ExcelDataReader, which gives an error cell as a blank one.</summary>
internal static class XlsWorkbook
{
    /// <summary>Blank cells take time too, and one stray value in a far corner makes billions of them.</summary>
    private const long MaxArea = 20L * Limits.Cells;

    private const int HeaderBytes = 1 << 16;

    static XlsWorkbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The BIFF record Date1904 (0x22) set to 1, and the start of CalcPrecision (0x0E), which always follows it.</summary>
    private static ReadOnlySpan<byte> Date1904Record => [0x22, 0, 2, 0, 1, 0, 0x0E, 0, 2, 0];

    public static List<Sheet> Sheets(Stream stream, SheetLoader loader)
    {
        var uses1904 = Uses1904(stream);
        using var reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
        var sheets = new List<Sheet>();
        var area = 0L;
        do
        {
            var sheet = loader.Sheet(reader.Name ?? "", isHidden: reader.VisibleState is not (null or "visible"), Rows);
            sheets.Add(sheet with { Uses1904 = uses1904 });
        }
        while (reader.NextResult());
        return sheets;

        List<Cell[]> Rows()
        {
            area += (long)reader.RowCount * Math.Max(reader.FieldCount, 1);
            return area <= MaxArea ? ReadRows(reader, loader) : throw SheetFile.TooManyCells(loader.Path);
        }
    }

    /// <summary>The library converts formatted dates itself, but does not tell which date system the other serials are in.</summary>
    private static bool Uses1904(Stream stream)
    {
        var header = new byte[HeaderBytes];
        stream.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return header.AsSpan().IndexOf(Date1904Record) >= 0;
    }

    private static List<Cell[]> ReadRows(IExcelDataReader reader, SheetLoader loader)
    {
        var rows = new List<Cell[]>();
        for (var row = 1; reader.Read(); row++)
        {
            for (var column = 0; column < Math.Min(reader.FieldCount, Limits.Columns); column++)
            {
                var value = reader.GetValue(column);
                var isPercent = value is double or int && CellFormats.Of(reader.GetNumberFormatString(column)) == NumberFormat.Percent;
                loader.Add(Cell.Of(value, row, column) with { Trait = isPercent ? CellTrait.Percent : CellTrait.None });
            }

            loader.EndRow(rows);
        }

        return rows;
    }
}
