namespace EpiFlow.Ingest.Tests.Readers;

/// <summary>Numbers that are not what they seem, and single rows that differ from the rest.</summary>
public sealed class DoubtfulCountTests
{
    [Theory]
    [InlineData("Counts", "0 12 30 55 81 118 160 197 240 288")]
    [InlineData("Counts", "0 12 30 55 81 80 118 160 197 240 288")]
    [InlineData("Deaths", "0 12 30 55 81 80 118 160 197 240 288")]
    public void Counts_that_hardly_fall_get_a_warning_and_are_not_differenced(string kind, string counts) =>
        Assert.EndsWith(
            ",288", Reading.Text(Daily(counts), Enum.Parse<SourceKind>(kind)).Warns("running totals").Rows(), StringComparison.Ordinal);

    [Theory]
    [InlineData("1 4 9 20 41 80 130 190 240 260 230 170 110")]
    [InlineData("1.012 1.240 1.187 0 2.305")]
    public void An_epidemic_curve_and_rates_with_three_decimals_get_no_warning(string counts) =>
        Assert.Empty(Reading.Counts(Daily(counts)).Warnings);

    [Theory]
    [InlineData("2025-11-16", "2025-11-23", "Sundays")]
    [InlineData("2025-11-17", "2025-11-24", "Mondays")]
    public void Dates_that_may_start_their_weeks_get_a_warning(string first, string second, string warning) =>
        Reading.Counts($"date,value\n{first},5\n{second},3").Warns(warning);

    [Fact]
    public void A_point_among_whole_numbers_under_a_thousand_marks_thousands() =>
        Assert.Equal("870 955 1012 998", Values(Reading.Counts(Daily("870 955 1.012 998")).Warns("thousands")));

    [Fact]
    public void Thousands_that_a_spreadsheet_took_for_fractions_get_a_warning() => Reading
        .Bytes(Workbooks.Of(("S", Daily("870 955 1.012 998").Replace(',', '|'))), SourceKind.Counts)
        .Warns("If its point marks thousands");

    [Theory]
    [InlineData("date,n\n2022-03-01,4\nNA,256\n2022-03-02,9")]
    [InlineData("date,n\n,256\n2022-03-01,4\n2022-03-02,9")]
    [InlineData("date,n\n2022-03-01,4\n2022-03-02,9\nUppgift saknas,256")]
    [InlineData("year,week,n\n2021,1,4\n2021,2,9\n2021,99,256")]
    [InlineData("geo,2021W99,2021W02,2021W01\nZZ,256,9,4")]
    public void Counts_of_unknown_date_are_left_out_with_a_warning(string text) =>
        Assert.Equal("4 9", Values(Reading.Counts(text).Warns("holding 256")));

    [Fact]
    public void A_population_with_three_decimals_may_be_in_thousands_until_a_title_says_so()
    {
        const string Text = "region,age0,age20,age65\nZedland,2053.84,1818.607,41.759\n";

        Reading.Text(Text, SourceKind.Population).Warns("may be thousands");
        Assert.Equal("2053840 1818607 41759", Values(Reading.Text("Population in thousands\n" + Text, SourceKind.Population)));
    }

    [Fact]
    public void Week_99_of_an_epidemic_is_a_week() => Assert.Equal("4 9", Values(Reading.Counts("week,n\n98,4\n99,9")));

    [Theory]
    [InlineData("-1", "-1 9 -1.0 12")]
    [InlineData("supp", "SUPP 9 supp 12")]
    [InlineData("1", "1 9 1 12")]
    public void The_users_own_markers_are_missing(string marker, string counts) =>
        Assert.Equal(" 9  12", Values(Reading.Counts(Daily(counts), new() { Missing = [marker] })));

    [Theory]
    [InlineData("0-0.99 1-4.99 5+ TOT", "0,0,1 1,4,2 5,,3")]
    [InlineData("0-0.49 0.5-0.99 1+ Total", "0,0,3 1,,3")]
    [InlineData("0-5_months 6_months-4_years 5+ Overall", "0,4,3 5,,3")]
    [InlineData("<6_months 6-11_months 1-130 0-130", "0,0,3 1,130,3")]
    [InlineData("0-19 20-64 65 Total", "0,19,1 20,64,2 65,,3")]
    public void Ages_in_months_or_fractions_become_whole_years(string labels, string rows)
    {
        var lines = labels.Split(' ').Zip([1, 2, 3, 6], (age, count) => $"2021-01-08,{age},{count}\n");

        Assert.Equal(
            rows, Reading.Counts("date,age,n\n" + string.Concat(lines)).Rows().Replace("2021-01-08,", "", StringComparison.Ordinal));
    }

    [Fact]
    public void A_heading_of_months_gives_its_unit_to_the_ages() => Assert.Equal(
        "2021-01-08,0,0,3 2021-01-08,1,4,4",
        Reading.Counts("date,age (months),n\n2021-01-08,0-5,1\n2021-01-08,6-11,2\n2021-01-08,12-59,4").Warns("in months").Rows());

    [Fact]
    public void A_blank_age_is_unknown() => Assert.Equal(
        "2021-01-08,0,64,1 2021-01-08,65,,2",
        Reading.Counts("date,age,n\n2021-01-08,0-64,1\n2021-01-08,65+,2\n2021-01-08,,4").Warns("4 of unknown age").Rows());

    [Fact]
    public void Absent_rows_are_zero_over_the_dates_and_ages_of_the_whole_file_but_blanks_stay_missing()
    {
        const string Text = "date,region,age,n\n2022-03-01,N,0-64,1\n2022-03-02,S,65+,2\n2022-03-04,S,65+,\n2022-03-05,N,65+,3\n";

        Assert.Equal("0 0 0 2 0 0 0  0 0", Values(Reading.Counts(Text, new() { Region = "S", AbsentIsZero = true })));
    }

    private static string Daily(string counts) =>
        "date,value\n" + string.Concat(counts.Split(' ').Select((count, day) => $"2022-03-{day + 1:00},{count}\n"));

    private static string Values(Tables.TidyTable table) => string.Join(' ', table.Rows().Split(' ').Select(row => row.Split(',')[^1]));
}
