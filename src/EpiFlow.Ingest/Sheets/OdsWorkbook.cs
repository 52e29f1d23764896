using System.Globalization;
using System.IO.Compression;
using System.Xml;

namespace EpiFlow.Ingest.Sheets;

/// <summary>Reads an OpenDocument spreadsheet (.ods), as LibreOffice saves it and as many UK statistics are published.</summary>
internal static class OdsWorkbook
{
    /// <summary>The sheets, or null if the archive is not such a workbook.</summary>
    public static List<Sheet>? Sheets(ZipArchive archive, SheetLoader loader)
    {
        if (archive.GetEntry("content.xml") is not { } content)
        {
            return null;
        }

        var sheets = new List<Sheet>();
        var hiddenStyles = new HashSet<string?>();
        string? style = null;
        var uses1904 = false;
        foreach (var xml in content.Elements())
        {
            switch (xml.LocalName)
            {
                case "style":
                    style = xml.Attribute("name");
                    break;
                case "table-properties" when xml.Attribute("display") == "false":
                    hiddenStyles.Add(style);
                    break;
                case "null-date":
                    uses1904 = xml.Attribute("date-value") == "1904-01-01";
                    break;
                case "table":
                    var isHidden = hiddenStyles.Contains(xml.Attribute("style-name"));
                    sheets.Add(loader.Sheet(xml.Attribute("name") ?? "", isHidden, () => Rows(xml, loader)) with { Uses1904 = uses1904 });
                    break;
                default:
                    break;
            }
        }

        return sheets;
    }

    /// <summary>Equal neighbours are stored once with a count, as are the million blank rows that end a sheet.</summary>
    private static List<Cell[]> Rows(XmlReader xml, SheetLoader loader)
    {
        var rows = new List<Cell[]>();
        var next = 1;
        foreach (var _ in xml.Descendants().Where(element => element == "table-row"))
        {
            var repeats = Repeats(xml, "number-rows-repeated");
            var cells = Cells(xml);
            for (var copy = 0; copy < repeats && cells.Count > 0; copy++)
            {
                cells.ForEach(cell => loader.Add(cell with { Row = next + copy }));
                loader.EndRow(rows);
            }

            next = checked(next + repeats);
        }

        return rows;
    }

    private static List<Cell> Cells(XmlReader xml)
    {
        var cells = new List<Cell>();
        var next = 0;
        foreach (var _ in xml.Descendants().Where(element => element is "table-cell" or "covered-table-cell"))
        {
            var end = Math.Min(checked(next + Repeats(xml, "number-columns-repeated")), Limits.Columns);
            if (Read(xml) is { IsBlank: false } cell)
            {
                cells.AddRange(Enumerable.Range(next, end - next).Select(column => cell with { Column = (short)column }));
            }

            next = end;
        }

        return cells;
    }

    private static Cell Read(XmlReader xml)
    {
        var type = xml.Attribute("value-type");
        var value = xml.Attribute("value");
        var date = xml.Attribute("date-value");
        var formula = xml.Attribute("formula");

        // Paragraphs deeper down belong to a comment or a drawing.
        var depth = xml.Depth + 1;
        var paragraphs = xml.Descendants().Where(element => element == "p" && xml.Depth == depth).Select(_ => xml.Text()).ToList();
        var text = string.Join(' ', paragraphs);
        return type switch
        {
            null when formula is not null && paragraphs.Count == 0 => Cell.Uncalculated(formula[(formula.IndexOf('=') + 1)..], 0, 0),
            _ when formula is not null && text.StartsWith('#') => Cell.Of(text, 0, 0),
            "float" or "currency" when value is not null => Number(value),
            "percentage" when value is not null => Number(value) with { Trait = CellTrait.Percent },
            "date" when date is not null => Cell.Of(date.Split('T')[0], 0, 0),
            _ => Cell.Of(text, 0, 0),
        };
    }

    private static Cell Number(string value) => Cell.Of(double.Parse(value, CultureInfo.InvariantCulture), 0, 0);

    private static int Repeats(XmlReader xml, string attribute) =>
        Math.Max(1, int.Parse(xml.Attribute(attribute) ?? "1", CultureInfo.InvariantCulture));
}
