using System.Globalization;
using ClosedXML.Excel;

namespace EpiFlow.Ingest.Tests;

/// <summary>Synthetic workbooks, written as lines of cells between bars.</summary>
internal static class Workbooks
{
    /// <summary>In the manner of ONS in 2020: weeks across, look-alike sheets, future weeks and a year to date.</summary>
    public static byte[] WeeksAcross { get; } = Of(
        ("Weekly figures 2020", Across("Weekly provisional figures on deaths registered", "Total deaths, all ages", 90)),
        ("UK - Covid-19 - Weekly reg", Across("Weekly provisional figures on deaths in the UK", "UK deaths involving COVID-19", 70)),
        ("Covid-19 - Weekly occurrences", Across("Deaths registered5 with COVID-19", "Deaths involving COVID-19, all ages1", 10)),
        ("Covid-19 - Weekly registrations", Across("Deaths registered5 with COVID-19", "Deaths involving COVID-19, all ages1", 20)),
        ("Covid-19 - Place of occurrence ", """
            Deaths registered where COVID-19 was mentioned
            Week ended|2020-04-03||||2020-04-10
            |England and Wales||Wales||England and Wales||Wales
            |Total deaths|COVID-19 deaths|Total deaths|COVID-19 deaths|Total deaths|COVID-19 deaths|Total deaths|COVID-19 deaths
            Home|50|5|9|1|60|6|8|2
            Care Home|40|4|7|0|70|7|6|1
            Deaths so far
            |England and Wales||Wales
            Care Home|110|11|13|1
            """));

    /// <summary>In the manner of ONS in 2022: weeks down, numbered sheets and stacked tables.</summary>
    public static byte[] WeeksDown { get; } = Of(
        ("2", Down("death registrations in England and Wales", 90)),
        ("4", Down("death registrations involving COVID-19 in England and Wales", 20)),
        ("5", Down("death occurrences involving COVID-19 in England and Wales", 10)),
        ("14", """
            Table 14a: death registrations involving COVID-19 in England and Wales by place of occurrence
            Week number|Week ending|Total deaths|Care home
            Week 1 2020 to Current Week|2020-04-10|99|11
            14|2020-04-03|9|4
            15|2020-04-10|13|7
            Table 14b: death registrations involving COVID-19 in Wales by place of occurrence
            Week number|Week ending|Total deaths|Care home
            14|2020-04-03|1|0
            15|2020-04-10|3|1
            """));

    /// <summary>Two weeks of made-up deaths in the binary format of Excel 97, as LibreOffice saves it.</summary>
    public static byte[] Excel97 => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Fixtures", "synthetic-deaths.xls"));

    public static byte[] Of(params (string Name, string Lines)[] sheets)
    {
        using var workbook = new XLWorkbook();
        foreach (var (name, lines) in sheets)
        {
            var sheet = workbook.AddWorksheet(name);
            var cells = lines.Split('\n').SelectMany((line, row) => line.Split('|').Select((text, column) => (row, column, text)));
            foreach (var (row, column, text) in cells.Where(cell => cell.text.Length > 0))
            {
                sheet.Cell(row + 1, column + 1).Value = double.TryParse(text, CultureInfo.InvariantCulture, out var number)
                    && text[^1] != '+'
                    ? number
                    : DateTime.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var date) ? date : text;
            }
        }

        using var stream = new MemoryStream();
        workbook.SaveAs(stream);
        return stream.ToArray();
    }

    private static string Across(string title, string total, int old) => $"""
        {title}
        Note that deaths involving COVID-19 are also published elsewhere.
        Week number||14|15|Week|17
        Week ended||2020-04-03|2020-04-10|1 to 15|2020-04-24
        {total}||{old + 1}|{old + 2}|{old + old + 3}
        |Persons 4
        |Deaths by age group
        |0-64|1|2|3
        |65+|{old}|{old}|{old + old}
        |Males 4
        |0-64|0|1|1
        |65+|3|3|6
        Source: synthetic
        """;

    private static string Down(string what, int old) => $"""
        Table a: Weekly provisional figures on {what} by age group, people [note 2]
        Week number|Week ending|All ages|00-64|65+
        14|2020-04-03|{old + 1}|1|{old}
        15 [note 3]|2020-04-10|{old + 2}|2|{old}
        16|2020-04-17|[x]|[x]|[x]

        Table b: Weekly provisional figures on {what} by age group, males
        Week number|Week ending|All ages|00-64|65+
        14|2020-04-03|3|0|3
        15|2020-04-10|4|1|3
        """;
}
