namespace EpiFlow.Ingest.Tests.Readers;

public sealed class LayoutTests
{
    private const string Expected = "2020-04-03,0,64,1 2020-04-03,65,,10 2020-04-10,0,64,2 2020-04-10,65,,10";

    [Theory]
    [InlineData("week_ending,age,deaths\n2020-04-10,65+,10\n2020-04-03,65+,10\n2020-04-03,0-64,1\n2020-04-10,0-64,2")]
    [InlineData("week_ending,age_from,age_to,deaths\n2020-04-03,0,64,1\n2020-04-03,65,,10\n2020-04-10,0,64,2\n2020-04-10,65,,10")]
    [InlineData("Week ending,Age,Deaths\n2020-04-03,0-64,1\n,65+,10\n2020-04-10,0-64,2\n,65+,10")]
    [InlineData("Date,Under 65,65 and over,Total\n2020-04-03,1,10,11\n2020-04-10,2,10,12\nTotal,3,20,23")]
    [InlineData("age,2020-04-03,2020-04-10\n0_to_64,1,2\n65 plus,10,10")]
    [InlineData("age,43924,43931\n0-64,1,2\n65+,10,10")]
    [InlineData("Week beginning,,28-Mar-20,4-Apr-20,Year to Date\n,Persons\n,0-64,1,2,,3\n,65+,10,10,,20\nFemales,0-64,0,1\n,65+,5,5")]
    [InlineData("date,males 0-64,males 65+,females 0-64,females 65+\n2020-04-03,1,4,0,6\n2020-04-10,1,5,1,5")]
    [InlineData("Data as of,End Week,Total Deaths,COVID-19 Deaths,Age Group\n11/25/20,4/3/20,50,1,0-64 years\n11/25/20,4/3/20,70,10,65+\n"
        + "11/25/20,4/10/20,50,2,0-64 years\n11/25/20,4/10/20,70,10,65+")]
    [InlineData("V4_1,calendar-years,week-number,age-groups,recorded-deaths\n1,2020,week-14,0-64,covid-19-occurrences\n"
        + "10,2020,week-14,65+,covid-19-occurrences\n2,2020,week-15,0-64,covid-19-occurrences\n10,2020,week-15,65+,covid-19-occurrences\n"
        + "7,2020,week-14,65+,covid-19-registrations\n99,2020,week-14,65+,total-registered-deaths")]
    public void Every_layout_of_the_same_deaths_gives_the_same_table(string text) => Assert.Equal(Expected, Reading.Text(text).Rows());

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_release_gives_each_of_its_tables_and_not_their_look_alikes(bool across)
    {
        var release = across ? Workbooks.WeeksAcross : Workbooks.WeeksDown;

        Assert.Equal(Expected, Reading.Bytes(release).Rows());
        Assert.EndsWith(",20", Reading.Bytes(release, options: new() { Basis = Basis.Registrations }).Rows(), StringComparison.Ordinal);
        Assert.Equal("2020-04-03,4 2020-04-10,7", Reading.Bytes(release, SourceKind.CareHomes).Rows());
        Assert.Equal("2020-04-03,0 2020-04-10,1", Reading.Bytes(release, SourceKind.CareHomes, new() { Region = "wales" }).Rows());
        Assert.Throws<InputException>(() => Reading.Bytes(release, options: new() { Sheet = across ? "Weekly figures 2020" : "2" }));
        Assert.Throws<InputException>(() => Reading.Bytes(release, options: new() { Region = "London" }));
    }

    [Fact]
    public void Parts_of_the_first_year_are_added_up() => Assert.Equal(
        "2020-04-03,0,0,3 2020-04-03,1,,4",
        Reading.Text("Week Ending (Friday),Under 7 days,7 days and over and under 1 year,1+,Total,Male\n2020-04-03,1,2,4,7,5").Rows());

    [Fact]
    public void Named_columns_and_filters_read_headings_that_are_not_known()
    {
        var options = new ReadOptions
        {
            Columns = new() { Year = "rok", Week = "tydzień", Age = "wiek", Value = ["zgony"] },
            Filters = new Dictionary<string, string> { ["typ"] = "a" },
            WeekEnds = DayOfWeek.Friday,
        };

        Assert.Equal(
            "2020-04-03,65,,", Reading.Text("rok,tydzień,wiek,typ,zgony,x\n2020,14,65+,a,<4,1\n2020,14,65+,b,9,1\n2020,15,65+,a,5,1",
            options: options).Rows().Split(' ')[0]);
    }

    [Fact]
    public void Running_totals_of_cases_by_sex_become_weeks_of_both() => Assert.Equal(
        "2020-04-10,0,4,12",
        Reading.Text("date,metric,age,rate,value\n" + string.Concat(Enumerable.Range(2, 10).Select(day =>
            $"2020-04-{day:00},maleCases,0_to_4,0.5,{day}\n2020-04-{day:00},femaleCases,0_to_4,0.5,{(day < 6 ? 0 : 5)}\n")),
                SourceKind.Cases).Rows());

    [Fact]
    public void Counts_may_be_numbered_by_day_and_by_named_cohort()
    {
        Assert.Equal("0,n,1 0,s,2.5 1,n,3 1,s,4", Reading.Text("day,cohort,value\n0,n,1\n0,s,2.5\n1,n,3\n1,s,4", SourceKind.Counts).Rows());
        var running = new ReadOptions { Columns = new() { Value = ["D"] }, Cumulative = true };
        Assert.Equal("0,0 1,2 2,3", Reading.Text("day,S,D\n0,9,0\n1,7,2\n2,4,5", SourceKind.Counts, running).Rows());
    }

    [Theory]
    [InlineData("Code,Name,All ages,0,1,2\nA1,North,900,400,300,200\nB2,South,1800,700,600,500", "0,0,700 1,1,600 2,2,500")]
    [InlineData(",Ages,Num\n0,0-4,700.0\n1,5 and over,600.0", "0,4,700 5,,600")]
    [InlineData("age,population\n0,700\n20,600\n65,500", "0,19,700 20,64,600 65,,500")]
    public void A_population_is_a_row_or_a_simple_table(string text, string rows) =>
        Assert.Equal(rows, Reading.Text(text, SourceKind.Population, new() { Region = "south" }).Rows());

    [Theory]
    [InlineData("1.5  2\n3 4\n")]
    [InlineData("X1;X2\n1,5;2\n3;4")]
    [InlineData("Contacts\nage,0-19,20+\n0-19,1.5,2\n20+,3,4\nSource: synthetic")]
    [InlineData(",0,1\n0,1.5,2\n1,3,4")]
    public void A_matrix_is_read_with_or_without_labels(string text) =>
        Assert.Equal("1.5,2 3,4", Reading.Text(text, SourceKind.Contacts).Rows());

    [Theory]
    [InlineData("NA", "2020-02-15,-5")]
    [InlineData("georgia", "2020-02-15,1")]
    [InlineData("US/Georgia", "2020-02-15,2")]
    [InlineData("Fulton", "2020-02-15,")]
    public void Mobility_is_of_the_place_itself(string region, string rows) => Assert.Equal(rows, Reading.Text(
        """
        country_region_code,country_region,sub_region_1,sub_region_2,metro_area,date,parks_percent_change_from_baseline
        NA,Namibia,,,Windhoek,2020-02-15,-9
        NA,Namibia,,,,2020-02-15,-5
        US,United States,Georgia,,,2020-02-15,2
        US,United States,Georgia,Fulton,,2020-02-15,
        GE,Georgia,,,,2020-02-15,1
        """,
        SourceKind.Mobility,
        new() { Region = region }).Rows());
}
