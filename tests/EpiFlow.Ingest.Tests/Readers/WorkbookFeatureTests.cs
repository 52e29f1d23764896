using ClosedXML.Excel;
using static EpiFlow.Ingest.Tests.HandWrittenWorkbooks;

namespace EpiFlow.Ingest.Tests.Readers;

/// <summary>What a workbook stores differently from what it shows.</summary>
public sealed class WorkbookFeatureTests
{
    private const string Expected = "2022-03-04,5 2022-03-11,7";

    [Theory]
    [InlineData("", 44624, "1")]
    [InlineData("""<workbookPr date1904="false"/>""", 44624, "0")]
    [InlineData("""<workbookPr date1904="true"/>""", 43162, "1")]
    [InlineData("""<workbookPr date1904="1"/>""", 43162, "0")]
    public void Serials_are_read_in_the_date_system_of_their_workbook_with_or_without_a_format(string settings, int serial, string style)
    {
        string[] rows = [Texts("date", "value"), Row(serial, 5), Row(serial + 7, 7)];

        Assert.Equal(Expected, Reading.Bytes(Xlsx(rows, settings), SourceKind.Counts).Rows());

        string Row(int date, int count) => $"""<c s="{style}"><v>{date}</v></c><c><v>{count}</v></c>""";
    }

    [Fact]
    public void Strict_Open_XML_is_read_with_its_ISO_dates()
    {
        string[] rows =
        [
            Texts("date", "value"),
            """<c t="d" s="1"><v>2022-03-04T00:00:00</v></c><c><v>5</v></c>""",
            """<c t="d" s="1"><v>2022-03-11</v></c><c><v>7</v></c>""",
        ];

        Assert.Equal(Expected, Reading.Bytes(Xlsx(rows, strict: true), SourceKind.Counts).Rows());
    }

    [Theory]
    [InlineData("""<c s="2"><v>-0.29</v></c>""")]
    [InlineData("""<c s="3"><v>-29</v></c>""")]
    [InlineData("""<c s="2" t="str"><v>-29%</v></c>""")]
    public void Mobility_shown_as_a_percentage_is_that_many_percent(string cell) => Assert.Equal(
        "2022-03-04,-29", Reading.Bytes(Xlsx([Texts("date", "parks"), Texts("2022-03-04") + cell]), SourceKind.Mobility).Rows());

    [Fact]
    public void Mobility_in_bare_fractions_gets_a_warning() =>
        Reading.Text("date,parks\n2022-03-04,-0.29\n2022-03-05,0.1\n", SourceKind.Mobility).Warns("may be fractions");

    [Theory]
    [InlineData("<f>3+4</f>", "")]
    [InlineData("<f>3+4</f><v></v>", "")]
    [InlineData("<f>3+4</f><v>0</v>", """<calcPr fullCalcOnLoad="1"/>""")]
    public void A_formula_that_was_never_calculated_is_refused(string content, string settings)
    {
        var error = Assert.Throws<InputException>(() => Reading.Bytes(EndingIn($"<c>{content}</c>", settings), SourceKind.Counts));

        Assert.Contains("cell B3: the formula '=3+4' was never calculated", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("<c><f>3+4</f><v>7</v></c>", Expected)]
    [InlineData("<c><f>3-3</f><v>0</v></c>", "2022-03-04,5 2022-03-11,0")]
    [InlineData("""<c t="str"><f>IF(1,"",2)</f><v></v></c>""", "2022-03-04,5")]
    public void A_calculated_formula_is_its_result(string cell, string rows) =>
        Assert.Equal(rows, Reading.Bytes(EndingIn(cell), SourceKind.Counts).Rows());

    [Fact]
    public void An_error_in_the_last_period_is_named() =>
        Reading.Bytes(EndingIn("""<c t="e"><f>A9</f><v>#REF!</v></c>"""), SourceKind.Counts)
            .Warns("cell B3: '#REF!' is the error of a formula");

    [Fact]
    public void A_hidden_sheet_is_read_only_if_it_is_named()
    {
        using var workbook = new XLWorkbook(new MemoryStream(Workbooks.Of(
            ("Old", "Week ending|COVID-19 deaths 0-64|COVID-19 deaths 65+\n2022-03-04|1|2"),
            ("New", "Week ending|Deaths\n2022-03-04|50"))));
        workbook.Worksheet("Old").Hide();
        using var saved = new MemoryStream();
        workbook.SaveAs(saved);

        Assert.Equal("2022-03-04,0,,50", Reading.Bytes(saved.ToArray()).Warns("hidden sheets ('Old')").Rows());
        Assert.EndsWith("65,,2", Reading.Bytes(saved.ToArray(), options: new() { Sheet = "Old" }).Rows(), StringComparison.Ordinal);
    }

    [Fact]
    public void An_OpenDocument_spreadsheet_is_read_with_its_repeated_cells_and_without_its_comments_or_hidden_sheets()
    {
        var workbook = Ods($"""<t:table t:name="Old" t:style-name="hidden">{Rows(1)}</t:table><t:table t:name="New">{Rows(8)}</t:table>""");

        Assert.Equal("2022-03-04,0,64,8 2022-03-04,65,,8", Reading.Bytes(workbook).Rows());

        static string Rows(int count) => $"""
            <t:table-row t:number-rows-repeated="2"><t:table-cell t:number-columns-repeated="16384"/></t:table-row>
            <t:table-row><t:table-cell><p>Week<s/>ending</p></t:table-cell>
              <t:table-cell><o:annotation><p>Revised</p></o:annotation><p>0-<span>64</span></p></t:table-cell>
              <t:table-cell><p>65+</p></t:table-cell></t:table-row>
            <t:table-row><t:table-cell o:value-type="date" o:date-value="2022-03-04"><p>03/04/22</p></t:table-cell>
              <t:table-cell t:number-columns-repeated="2" o:value-type="float" o:value="{count}"><p>x</p></t:table-cell></t:table-row>
            <t:table-row t:number-rows-repeated="1048000"><t:table-cell/></t:table-row>
            """;
    }

    private static byte[] EndingIn(string cell, string settings = "") =>
        Xlsx([Texts("date", "value"), Texts("2022-03-04") + "<c><v>5</v></c>", Texts("2022-03-11") + cell], settings);
}
