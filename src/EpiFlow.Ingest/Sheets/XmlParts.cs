using System.IO.Compression;
using System.Xml;

namespace EpiFlow.Ingest.Sheets;

/// <summary>Streams the XML parts of a workbook, which may be too large to hold as a tree.</summary>
internal static class XmlParts
{
    /// <summary>The reader at the start of each element in turn. Elements that the caller reads through are not repeated.</summary>
    public static IEnumerable<XmlReader> Elements(this ZipArchiveEntry part)
    {
        using var stream = part.Open();
        using var xml = XmlReader.Create(stream, new XmlReaderSettings { CheckCharacters = false });
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml;
            }
        }
    }

    /// <summary>Moves to each element inside the current one and gives its local name. Leaves the reader on the element's end.</summary>
    public static IEnumerable<string> Descendants(this XmlReader xml)
    {
        var depth = xml.Depth;
        var isEmpty = xml.IsEmptyElement;
        while (!isEmpty && xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml.LocalName;
            }
        }
    }

    /// <summary>The text inside the current element, with a space for each element in it that stands for white space.</summary>
    public static string Text(this XmlReader xml)
    {
        var text = "";
        var depth = xml.Depth;
        var isEmpty = xml.IsEmptyElement;
        while (!isEmpty && xml.Read() && xml.Depth > depth && text.Length <= Limits.LineCharacters)
        {
            text += xml.LocalName is "s" or "tab" or "line-break" ? " " : xml.Value;
        }

        return text;
    }

    /// <summary>An attribute by its local name, in whatever namespace.</summary>
    public static string? Attribute(this XmlReader xml, string localName)
    {
        string? value = null;
        while (value is null && xml.MoveToNextAttribute())
        {
            value = xml.LocalName == localName ? xml.Value : null;
        }

        xml.MoveToElement();
        return value;
    }
}
