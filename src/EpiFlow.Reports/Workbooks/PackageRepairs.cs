using System.Text.RegularExpressions;
using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;

namespace EpiFlow.Reports.Workbooks;

/// <summary>Sets what ClosedXML gives no way to, in a workbook that it has saved.</summary>
internal static class PackageRepairs
{
    public static void Apply(WorkbookPart workbook)
    {
        // Widths are measured in the default font, which ClosedXML fixes as Calibri 11; where that is absent, columns would stretch.
        foreach (var font in workbook.WorkbookStylesPart!.Stylesheet!.Fonts!.Elements<Font>())
        {
            font.FontName!.Val = TextMetrics.Font;
            font.FontSize!.Val = font.FontSize.Val! == XLWorkbook.DefaultStyle.Font.FontSize ? TextMetrics.BodyPoints : font.FontSize.Val;
        }

        // LibreOffice repeats headers on printed pages only if their references are absolute.
        foreach (var titles in workbook.Workbook!.Descendants<DefinedName>().Where(name => name.Name == "_xlnm.Print_Titles"))
        {
            titles.Text = Regex.Replace(titles.Text, @"!(\w+):(\w+)", "!$$$1:$$$2");
        }
    }
}
