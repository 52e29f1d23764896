namespace EpiFlow.Ingest.Tests.Readers;

/// <summary>The expected dates are those of the CDC's MMWR calendars, of ISO 8601 and of ONS's releases.</summary>
public sealed class WeekNumberTests
{
    private static readonly ReadOptions Iso = new() { WeekSystem = WeekSystem.Iso };

    [Theory]
    [InlineData("Mmwr", 2014, 53, "2015-01-03")]
    [InlineData("Mmwr", 2015, 1, "2015-01-10")]
    [InlineData("Mmwr", 2026, 1, "2026-01-10")]
    [InlineData("Iso", 2015, 53, "2016-01-03")]
    [InlineData("Iso", 2026, 1, "2026-01-04")]
    [InlineData("Ons", 2020, 53, "2021-01-01")]
    [InlineData("Ons", 2021, 1, "2021-01-08")]
    public void A_week_is_dated_by_its_system(string system, int year, int week, string end)
    {
        var table = Reading.Counts($"year,week,n\n{year},{week},5\n", new() { WeekSystem = Enum.Parse<WeekSystem>(system) });

        Assert.Equal($"{end},5", table.Rows());
        Assert.Empty(table.Warnings);
    }

    [Theory]
    [InlineData("MMWR Year,MMWR Week,n\n2026,1,5", "2026-01-10,5")]
    [InlineData("year,week,n\n2026,1,5", "2026-01-10,5")]
    [InlineData("ISO year,ISO week,n\n2026,1,5", "2026-01-03,5")]
    public void Weeks_that_end_on_Saturday_are_MMWR_weeks_unless_their_heading_says_ISO(string text, string rows) =>
        Assert.Equal(rows, Reading.Counts(text, new() { WeekEnds = DayOfWeek.Saturday }).Rows());

    [Fact]
    public void An_epiweek_is_taken_for_an_MMWR_week_with_a_warning() =>
        Assert.Equal("2026-01-10,5", Reading.Counts("epiweek,n\n202601,5").Warns("MMWR weeks").Rows());

    [Theory]
    [InlineData("week,n\n51,1\n52,2\n1,3\n2,4")]
    [InlineData("week,n\n2,4\n1,3\n52,2\n51,1")]
    [InlineData("year,week,n\n2022,51,1\n2022,52,2\n2022,1,3\n2022,2,4")]
    [InlineData("season,week,n\n2022/23,51,1\n2022/23,52,2\n2022/23,1,3\n2022/23,2,4")]
    [InlineData("year,week,n\n2022,51,1\n,52,2\n2023,1,3\n,2,4")]
    public void Weeks_that_pass_a_New_Year_go_on_into_the_next(string text) =>
        Assert.Equal("2022-12-25,1 2023-01-01,2 2023-01-08,3 2023-01-15,4", Reading.Counts(text, Iso with { Year = 2022 }).Rows());

    [Fact]
    public void Each_age_passes_the_New_Year_by_itself() => Assert.Equal(
        "2023-01-01,0,64,1 2023-01-01,65,,3 2023-01-08,0,64,2 2023-01-08,65,,4",
        Reading.Counts("week,age,n\n52,0-64,1\n1,0-64,2\n52,65+,3\n1,65+,4", Iso with { Year = 2022 }).Rows());

    [Fact]
    public void A_region_that_begins_after_the_New_Year_is_dated_like_the_others() => Assert.Equal(
        "2023-01-08,5", Reading.Counts("region,week,n\nN,52,1\nN,1,2\nS,1,5\n", Iso with { Year = 2022, Region = "S" }).Rows());

    [Fact]
    public void Weeks_sorted_as_text_keep_their_year()
    {
        var lines = Enumerable.Range(1, 52).Select(week => $"2022,{week},{week % 3}\n").ToList();

        Assert.Equal(Read(lines), Read(lines.Order(StringComparer.Ordinal)));

        static string Read(IEnumerable<string> lines) => Reading.Counts("year,week,n\n" + string.Concat(lines), Iso).Rows();
    }

    [Theory]
    [InlineData("2022,3,0-64,1\n2022,50,0-64,1\n2022,50,65+,1")]
    [InlineData("2022,52,0-64,1\n2022,1,65+,1\n2022,2,65+,1")]
    public void A_leap_between_the_few_weeks_of_a_sparse_table_is_no_New_Year(string lines) => Assert.All(
        Reading.Counts("year,week,age,n\n" + lines, Iso with { AbsentIsZero = true }).Rows().Split(' '),
        row => Assert.InRange(row[..10], "2022-01-09", "2023-01-01", StringComparer.Ordinal));

    [Fact]
    public void A_calendar_year_that_opens_with_week_53_has_it_from_the_year_before() =>
        Assert.Equal("2021-01-03,1 2021-01-10,2", Reading.Counts("year,week,n\n2021,53,1\n2021,1,2", Iso).Warns("New Year").Rows());

    [Fact]
    public void Weeks_without_any_year_stay_in_their_order() =>
        Assert.Equal("364,1 371,2 378,3", Reading.Counts("week,n\n52,1\n1,2\n2,3").Rows());

    [Theory]
    [InlineData("2025-11-17", "Iso", "2025-11-23,1")]
    [InlineData("2025-11-16", "Mmwr", "2025-11-22,1")]
    [InlineData("2025-11-16", "Iso", "2025-11-16,1")]
    public void The_week_system_shows_whether_a_date_starts_its_week(string date, string system, string rows) =>
        Assert.Equal(rows, Reading.Counts($"date,n\n{date},1", new() { WeekSystem = Enum.Parse<WeekSystem>(system) }).Rows());
}
