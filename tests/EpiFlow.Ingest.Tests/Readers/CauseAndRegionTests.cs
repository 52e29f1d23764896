namespace EpiFlow.Ingest.Tests.Readers;

/// <summary>Synthetic workbooks in the manner of ONS's and NISRA's.</summary>
public sealed class CauseAndRegionTests
{
    private const string Whole = "England, Wales and non-residents";

    private const string ByAge = $"""
        Week number|Week ending|Area of usual residence|Sex|Age group (years)|IMD quantile group|Place of occurrence|Number of deaths
        1|3 January 2025|{Whole}|All people|All ages|All groups|All places|900
        1|3 January 2025|{Whole}|All people|Under 65|All groups|All places|100
        1|3 January 2025|{Whole}|All people|65 and over|All groups|All places|800
        1|3 January 2025|{Whole}|Female|All ages|All groups|All places|450
        1|3 January 2025|{Whole}|All people|All ages|All groups|Care home|200
        1|3 January 2025|England|All people|All ages|Decile 1 - most deprived|All places|95
        1|3 January 2025|England|All people|All ages|All groups|All places|850
        """;

    private const string ByCause = $"""
        Weekly provisional death registrations for selected causes of death by country and region, England and Wales
        Week number|Week ending|Area of usual residence|Cause of death|Number of deaths
        1|3 January 2025|{Whole}|All causes|950
        1|3 January 2025|{Whole}|Deaths involving influenza or pneumonia (J09 to J18)|120
        1|3 January 2025|{Whole}|Deaths due to influenza or pneumonia (J09 to J18)|60
        1|3 January 2025|{Whole}|Deaths involving COVID-19 (U07.1, U07.2, U09.9, U10.9)|30
        1|3 January 2025|{Whole}|Deaths due to COVID-19 (U07.1, U07.2, U10.9)|20
        1|3 January 2025|East of England|All causes|90
        1|3 January 2025|East of England|Deaths involving COVID-19 (U07.1, U07.2, U09.9, U10.9)|4
        1|3 January 2025|East of England|Deaths due to COVID-19 (U07.1, U07.2, U10.9)|3
        """;

    /// <summary>The titles, headings and labels are those that ONS's code (ONSdigital/weekly_deaths_rap) writes.</summary>
    private static readonly byte[] Since2024 = Workbooks.Of(
        ("Table_2", "Weekly provisional death occurrences by sex, age group and place of occurrence, England and Wales\n" + ByAge),
        ("Table_3", ByCause));

    [Theory]
    [InlineData(null, null, "0,,30", "COVID-19")]
    [InlineData(null, "E12000006", "0,,4", "COVID-19")]
    [InlineData("influenza", null, "0,,120", "influenza")]
    [InlineData("due to COVID-19", null, "0,,20", "COVID-19")]
    [InlineData("All causes", null, "0,64,100 65,,800", "all causes")]
    [InlineData("All causes", "England", "0,,850", "all causes")]
    public void The_layout_since_2024_gives_the_cause_and_region_asked_for(string? cause, string? region, string rows, string named)
    {
        var table = Reading.Bytes(Since2024, options: new() { Cause = cause, Region = region });

        Assert.Equal(rows, table.Rows().Replace("2025-01-03,", "", StringComparison.Ordinal));
        Assert.Equal(named, table.Cause);
    }

    [Fact]
    public void Care_home_deaths_of_all_causes_are_read_only_on_request()
    {
        Assert.Throws<InputException>(() => Reading.Bytes(Since2024, SourceKind.CareHomes));
        Assert.Equal("2025-01-03,200", Reading.Bytes(Since2024, SourceKind.CareHomes, new() { AllCauses = true }).Rows());
    }

    [Fact]
    public void A_table_that_names_no_cause_is_of_all_causes_if_another_sheet_sets_the_epidemic_apart()
    {
        var workbook = Workbooks.Of(("Ages", ByAge), ("Causes", ByCause));
        var error = Assert.Throws<InputException>(() => Reading.Bytes(workbook, options: new() { Sheet = "Ages" }));

        Assert.Contains("so this one counts all causes", error.Message, StringComparison.Ordinal);
        Assert.EndsWith(
            "65,,800", Reading.Bytes(workbook, options: new() { Sheet = "Ages", AllCauses = true }).Rows(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("East")]
    [InlineData("East of England")]
    [InlineData("E12000006")]
    public void A_region_is_found_by_any_of_its_names_in_rows_or_in_columns(string region)
    {
        var rows = Workbooks.Of(("Covid-19 - Weekly occurrences", """
            Week ended||2020-04-03|2020-04-10
            |0-64|10|20
            |65+|50|60
            |Deaths by region of usual residence 5
            E12000006|East|7|8
            E12000007|London|30|40
            """));
        var columns = Workbooks.Of(
            ("9", "Daily death occurrences involving COVID-19\nDate|East of England|London\n2020-04-03|1|5\n2020-04-04|2|6"),
            ("12b", "Weekly death occurrences involving COVID-19\nWeek ending|East of England|London\n2020-04-03|7|30\n2020-04-10|8|40"));

        Assert.All([rows, columns], workbook =>
            Assert.Equal("2020-04-03,0,,7 2020-04-10,0,,8", Reading.Bytes(workbook, options: new() { Region = region }).Rows()));
    }

    [Fact]
    public void The_total_of_a_table_of_the_epidemic_is_both_sexes_and_not_all_causes()
    {
        var workbook = Workbooks.Of(("Table 2", Table("Deaths", 90)), ("Table 4", Table("Covid-19 deaths", 9)));

        Assert.Equal("2020-03-20,0,0,1 2020-03-20,1,,9", Read(allCauses: false));
        Assert.Equal("2020-03-20,0,0,1 2020-03-20,1,,90", Read(allCauses: true));

        string Read(bool allCauses) =>
            string.Join(' ', Reading.Bytes(workbook, options: new() { AllCauses = allCauses }).Rows().Split(' ')[..2]);

        static string Table(string what, int old) => $"""
            {what} registered each week in Northern Ireland, age by sex
            Week number||Year to Date|11|12
            Week Ended (Friday)|||2020-03-20|2020-03-27
            Total Registered Deaths|All|{old + 3}|{old + 1}|2
            |<7 days|0|0|0
            |>=7 days and < 1 year|1|1|0
            |1+|{old + 2}|{old}|2
            Male|All|3|2|1
            |<7 days|0|0|0
            |>=7 days and < 1 year|0|0|0
            |1+|3|2|1
            """;
    }
}
