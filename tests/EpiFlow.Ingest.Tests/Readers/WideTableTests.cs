namespace EpiFlow.Ingest.Tests.Readers;

/// <summary>Tables with a column for each period, year or age.</summary>
public sealed class WideTableTests
{
    private const string Provinces = """
        Province/State,Country/Region,Lat,Long,3/13/22,3/14/22
        North Isle,Zedland,16.7,-62.1,1,2
        ,Zedland,55.3,-3.4,40,90
        ,Yland,40.1,9.5,6,11
        East,Xland,1.5,2.5,3,4
        West,Xland,1.5,3.5,10,20

        """;

    [Theory]
    [InlineData("North Isle", "2022-03-13,1 2022-03-14,2")]
    [InlineData("Zedland", "2022-03-13,40 2022-03-14,90")]
    [InlineData("Yland", "2022-03-13,6 2022-03-14,11")]
    [InlineData("Xland/West", "2022-03-13,10 2022-03-14,20")]
    public void A_row_with_no_province_is_the_country(string region, string rows) =>
        Assert.Equal(rows, Reading.Counts(Provinces, new() { Region = region }).Rows());

    [Fact]
    public void The_rows_of_a_wide_table_can_be_summed_and_filtered()
    {
        Assert.Equal("2022-03-13,13 2022-03-14,24", Reading.Counts(Provinces, new() { Region = "Xland", Sum = ["Province/State"] }).Rows());
        var filters = new Dictionary<string, string> { ["Province/State"] = "East" };
        Assert.Equal("2022-03-13,3 2022-03-14,4", Reading.Counts(Provinces, new() { Filters = filters }).Rows());
    }

    [Fact]
    public void A_blank_label_repeats_the_one_above_where_the_rows_need_it() => Assert.Equal(
        "2022-03-13,0,64,5 2022-03-13,65,,7 2022-03-14,0,64,6 2022-03-14,65,,8",
        Reading.Counts(
            "code,region,age,2022-03-13,2022-03-14\nX1,North,0-64,1,2\n,,65+,3,4\nX2,South,0-64,5,6\n,,65+,7,8\n",
            new() { Region = "X2" }).Rows());

    [Theory]
    [InlineData("place,20200113,20200120\nZZ,4,9")]
    [InlineData(",X2020.01.13,X2020.01.20\nZZ,4,9")]
    [InlineData("stamp,admitted\n20200113,4\n20200120,9")]
    public void Dates_are_known_in_compact_forms(string text) => Assert.Equal("2020-01-13,4 2020-01-20,9", Reading.Counts(text).Rows());

    [Theory]
    [InlineData("TIME_PERIOD,OBS_VALUE\n2020-W53,4\n2021-W01,9")]
    [InlineData("date,admitted\n2020-W53,4\n2021-W01,9")]
    [InlineData("sex,unit,geo\\time\t2021W01 \t2020W53 \nF,NR,ZZ\t5 p\t2 \nT,NR,ZZ\t9 ep\t4 \nT,NR,YY\t: c\t1 \n")]
    [InlineData(",Week\nSeason,52,53,1\n2020/21,,4,9\n")]
    [InlineData("Week,2020,2021\n1,,9\n53,4,\n")]
    public void Weeks_are_known_with_their_years_in_any_layout(string text) => Assert.EndsWith(
        "2021-01-03,4 2021-01-10,9", Reading.Counts(text, new() { Region = "ZZ", AllowGaps = true }).Rows(), StringComparison.Ordinal);

    [Theory]
    [InlineData("Year,Week 1,Week 2\n2021,4,9")]
    [InlineData("Year,2021-01-10,2021-01-17\n2021,4,9")]
    public void The_first_period_after_a_column_of_years_is_kept(string text) =>
        Assert.Equal("2021-01-10,4 2021-01-17,9", Reading.Counts(text).Rows());

    [Fact]
    public void A_blank_label_without_a_heading_is_not_the_place_above() => Assert.Equal(
        "2022-03-13,1 2022-03-14,2",
        Reading.Counts(",,2022-03-13,2022-03-14\nIsle,Zed,1,2\n,Zed,40,90\n,Y,6,11\n", new() { Region = "Isle" }).Rows());

    [Fact]
    public void Years_may_run_down_and_weeks_across()
    {
        var weeks = Enumerable.Range(1, 53).ToList();
        var text = $"Year,Age,{string.Join(',', weeks)}\n2022,0-64,1\n,65+,2\n2021,0-64,{Line(3)},X\n,65+,{Line(4)},X\n";
        var rows = Reading.Counts(text).Rows().Split(' ');

        Assert.Equal(2 * 53, rows.Length);
        Assert.Equal(["2021-01-10,0,64,3", "2022-01-02,65,,4", "2022-01-09,65,,2"], [rows[0], rows[^3], rows[^1]]);

        static string Line(int count) => string.Join(',', Enumerable.Repeat(count, 52));
    }

    [Theory]
    [InlineData("age0,age20,age65")]
    [InlineData("age_0_19,age_20_64,age_65up")]
    [InlineData("AGE 0-19,AGE 20-64,AGE 65")]
    public void A_heading_that_is_an_age_heads_counts_and_not_ages(string headings) => Assert.Equal(
        "2021-01-08,0,19,1 2021-01-08,20,64,2 2021-01-08,65,,3", Reading.Counts($"date,{headings}\n2021-01-08,1,2,3\n").Rows());

    [Fact]
    public void Two_bare_columns_are_ages_and_a_population() =>
        Assert.Equal("0,19,700 20,64,600 65,,500", Reading.Text("0.0,700.0\n20.0,600.0\n65.0,500.0\n", SourceKind.Population).Rows());
}
