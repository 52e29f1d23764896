using System.IO.Compression;
using System.Text;

namespace EpiFlow.Ingest.Tests;

/// <summary>Synthetic workbooks written as XML, with the features that other programs write and ClosedXML does not.</summary>
internal static class HandWrittenWorkbooks
{
    /// <summary>An .xlsx file of one sheet. The cell styles 1, 2 and 3 are a date, a percentage and a number with a literal %.</summary>
    /// <param name="rows">The XML of the cells of each row.</param>
    /// <param name="settings">Elements of the workbook part, such as its date system.</param>
    /// <param name="strict">Whether to use the namespaces of Strict Open XML.</param>
    public static byte[] Xlsx(IEnumerable<string> rows, string settings = "", bool strict = false)
    {
        var main = strict ? "http://purl.oclc.org/ooxml/spreadsheetml/main" : "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        var links = strict
            ? "http://purl.oclc.org/ooxml/officeDocument/relationships"
            : "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var cells = string.Concat(rows.Select(row => $"<row>{row}</row>"));
        return Zip(new()
        {
            ["xl/workbook.xml"] =
                $"""<workbook xmlns="{main}" xmlns:r="{links}">{settings}<sheets><sheet name="S" r:id="a"/></sheets></workbook>""",
            ["xl/_rels/workbook.xml.rels"] =
                $"""<Relationships><Relationship Id="a" Type="{links}/worksheet" Target="worksheets/s.xml"/></Relationships>""",
            ["xl/styles.xml"] = $"""
                <styleSheet xmlns="{main}"><numFmts><numFmt numFmtId="164" formatCode="0\%"/></numFmts>
                <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="9"/><xf numFmtId="164"/></cellXfs></styleSheet>
                """,
            ["xl/worksheets/s.xml"] =
                $"""<worksheet xmlns="{main}"><sheetData>{cells}</sheetData></worksheet>""",
        });
    }

    public static string Texts(params string[] texts) =>
        string.Concat(texts.Select(text => $"""<c t="inlineStr"><is><t>{text}</t></is></c>"""));

    /// <summary>An .ods file with these tables. The table style "hidden" is not displayed.</summary>
    public static byte[] Ods(string tables) => Zip(new()
    {
        ["mimetype"] = "application/vnd.oasis.opendocument.spreadsheet",
        ["content.xml"] = $"""
            <o:document-content xmlns:o="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
              xmlns:s="urn:oasis:names:tc:opendocument:xmlns:style:1.0" xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0"
              xmlns="urn:oasis:names:tc:opendocument:xmlns:text:1.0">
            <o:automatic-styles><s:style s:name="hidden"><s:table-properties t:display="false"/></s:style></o:automatic-styles>
            <o:body><o:spreadsheet>{tables}</o:spreadsheet></o:body></o:document-content>
            """,
    });

    private static byte[] Zip(Dictionary<string, string> parts)
    {
        using var stream = new MemoryStream();
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (name, text) in parts)
            {
                using var entry = archive.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return stream.ToArray();
    }
}
