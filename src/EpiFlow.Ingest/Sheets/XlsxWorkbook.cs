using System.Globalization;
using System.IO.Compression;
using System.Xml;

namespace EpiFlow.Ingest.Sheets;

/// <summary>
/// Reads the parts of an Office Open XML workbook (ECMA-376) that give its cells their meaning. Elements are matched by local name, so
/// the Strict and Transitional forms read alike. ExcelDataReader is not used here: it sees no sheets in the Strict form, misses
/// LibreOffice's mark of the 1904 date system, and gives error cells and uncalculated formulas as blanks.
/// </summary>
internal sealed class XlsxWorkbook
{
    private readonly Dictionary<string, ZipArchiveEntry> _parts = new(StringComparer.OrdinalIgnoreCase);

    private XlsxWorkbook(ZipArchive archive)
    {
        foreach (var entry in archive.Entries)
        {
            _parts[entry.FullName.Replace('\\', '/').TrimStart('/')] = entry;
        }
    }

    /// <summary>The texts that cells refer to by number.</summary>
    public List<string> SharedStrings { get; } = [];

    /// <summary>The number format of each cell style.</summary>
    public List<NumberFormat> Styles { get; } = [];

    public bool Uses1904 { get; private set; }

    /// <summary>The program that wrote it asks for its formulas to be calculated when it is opened.</summary>
    public bool AwaitsCalculation { get; private set; }

    /// <summary>The worksheets, or null if the archive is not such a workbook.</summary>
    public static List<Sheet>? Sheets(ZipArchive archive, SheetLoader loader)
    {
        var workbook = new XlsxWorkbook(archive);
        var main = workbook.Relationships("").Find(link => link.Type == "officeDocument")?.Part ?? "xl/workbook.xml";
        var isWorkbook = workbook._parts.ContainsKey(main) && main.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);
        return isWorkbook ? workbook.Read(main, loader) : null;
    }

    /// <summary>The text of a string element, without any guide to its pronunciation. Leaves the reader on the element's end.</summary>
    public static string RichText(XmlReader xml)
    {
        var text = "";
        var inGuide = false;
        foreach (var element in xml.Descendants())
        {
            inGuide |= element == "rPh";
            text += element == "t" && !inGuide ? xml.Text() : "";
        }

        return text.Contains("_x", StringComparison.Ordinal) ? XmlConvert.DecodeName(text) : text;
    }

    private static bool IsTrue(string? flag) => flag is "1" or "true";

    private static int Integer(string? text) => int.Parse(text ?? "0", CultureInfo.InvariantCulture);

    private List<Sheet> Read(string main, SheetLoader loader)
    {
        var links = Relationships(main);
        var listed = ReadSheetList(main);
        ReadStyles(PartOf("styles"));
        foreach (var xml in Elements(PartOf("sharedStrings")).Where(xml => xml.LocalName == "si"))
        {
            SharedStrings.Add(RichText(xml));
        }

        return listed.ConvertAll(sheet => loader.Sheet(sheet.Name, sheet.IsHidden, () => Rows(sheet)) with { Uses1904 = Uses1904 });

        string PartOf(string type) => links.Find(link => link.Type == type)?.Part ?? $"xl/{type}.xml";

        List<Cell[]> Rows(ListedSheet sheet) => links.Find(link => link.Id == sheet.LinkId) switch
        {
            { Type: "chartsheet" or "dialogsheet" } => [],
            { Part: var part } when _parts.ContainsKey(part) => new XlsxCells(this, loader).Rows(Elements(part)),
            _ when sheet.IsHidden => [],
            _ => throw new InvalidDataException($"The sheet '{sheet.Name}' is absent."),
        };
    }

    private List<ListedSheet> ReadSheetList(string main)
    {
        var sheets = new List<ListedSheet>();
        foreach (var xml in Elements(main))
        {
            Uses1904 |= xml.LocalName == "workbookPr" && IsTrue(xml["date1904"]);
            AwaitsCalculation |= xml.LocalName == "calcPr" && IsTrue(xml["fullCalcOnLoad"]);
            if (xml.LocalName == "sheet")
            {
                sheets.Add(new ListedSheet(xml["name"] ?? "", xml["state"] is "hidden" or "veryHidden", xml.Attribute("id")));
            }
        }

        return sheets;
    }

    private void ReadStyles(string part)
    {
        var custom = new Dictionary<int, NumberFormat>();
        var section = "";
        foreach (var xml in Elements(part))
        {
            section = xml.Depth == 1 ? xml.LocalName : section;
            if (section == "numFmts" && xml.LocalName == "numFmt")
            {
                custom[Integer(xml["numFmtId"])] = CellFormats.Of(xml["formatCode"]);
            }
            else if (section == "cellXfs" && xml.LocalName == "xf")
            {
                var id = Integer(xml["numFmtId"]);
                Styles.Add(custom.GetValueOrDefault(id, CellFormats.BuiltIn(id)));
            }
        }
    }

    /// <summary>The parts that a part refers to. Those of the empty name are the package's own.</summary>
    private List<Relationship> Relationships(string part)
    {
        var folder = part[..(part.LastIndexOf('/') + 1)];
        return
        [
            .. from xml in Elements($"{folder}_rels/{part[folder.Length..]}.rels")
               where xml.LocalName == "Relationship"
               select new Relationship(xml["Id"], (xml["Type"] ?? "").Split('/')[^1], Resolve(xml["Target"] ?? "")),
        ];

        string Resolve(string target) => target.Replace('\\', '/') switch
        {
            ['/', .. var absolute] => absolute,
            ['.', '/', .. var relative] => folder + relative,
            var relative => folder + relative,
        };
    }

    private IEnumerable<XmlReader> Elements(string part) => _parts.TryGetValue(part, out var entry) ? entry.Elements() : [];

    private sealed record Relationship(string? Id, string Type, string Part);

    private sealed record ListedSheet(string Name, bool IsHidden, string? LinkId);
}
