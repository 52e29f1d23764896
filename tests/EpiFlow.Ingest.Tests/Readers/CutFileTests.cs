namespace EpiFlow.Ingest.Tests.Readers;

/// <summary>Text that stops at the end of a line, before the end of its table.</summary>
public sealed class CutFileTests
{
    private const string ByRegion = "region,date,deaths\nN,2020-04-03,1\nN,2020-04-10,2\nS,2020-04-03,3\nS,2020-04-10,4\n";
    private const string ByDate = "region,date,deaths\nN,2020-04-03,1\nS,2020-04-03,3\nN,2020-04-10,2\nS,2020-04-10,4\n";

    [Theory]
    [InlineData(ByRegion)]
    [InlineData(ByDate)]
    public void Only_the_region_that_lost_its_last_period_gets_a_warning(string text)
    {
        var warning = Assert.Single(Warnings(WithoutLastLine(text), "S"));

        Assert.Contains("line 4: the file ends here", warning, StringComparison.Ordinal);
        Assert.Empty(Warnings(WithoutLastLine(text), "N"));
        Assert.Empty(Warnings(text, "S"));
    }

    [Fact]
    public void A_region_that_stops_early_in_the_middle_of_a_file_is_no_sign_of_a_cut() =>
        Assert.Empty(Warnings(ByRegion.Replace("S,2020-04-03", "M,2020-04-03,5\nS,2020-04-03", StringComparison.Ordinal), "M"));

    [Theory]
    [InlineData("date,age,deaths\n2020-04-03,0-64,1\n2020-04-03,65+,2\n2020-04-10,0-64,3\n2020-04-10,65+,4\n", "read as missing")]
    [InlineData("age,2020-04-03,2020-04-10\n0-39,1,2\n40-64,3,4\n65+,5,6\n", "cover only 0-64")]
    [InlineData("date,sex,deaths\n2020-04-03,M,1\n2020-04-03,F,2\n", "one sex only")]
    public void A_lost_group_gets_a_warning(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(Warnings(WithoutLastLine(text))), StringComparison.Ordinal);

    [Fact]
    public void Single_years_cut_at_any_age_get_a_warning()
    {
        var lines = Enumerable.Range(0, 90).Select(age => $"{age},{9000 - (80 * age)}\n").Append("90,8000\n").ToList();

        Assert.Empty(Population(lines.Count));
        Assert.All(Enumerable.Range(3, lines.Count - 3), count => Assert.Single(Population(count)));

        IReadOnlyList<string> Population(int count) =>
            Reading.Text("age,population\n" + string.Concat(lines.Take(count)), SourceKind.Population).Warnings;
    }

    [Theory]
    [InlineData("1.5,2,1\n3,4,1\n1,1,2\n")]
    [InlineData("0,5,10\n1.5,2,1\n3,4,1\n1,1,2\n")]
    [InlineData("age,0-4,5-9,10+\n0-4,1.5,2,1\n5-9,3,4,1\n10+,1,1,2\n")]
    public void A_matrix_without_its_last_row_is_refused(string text)
    {
        Assert.Equal("1.5,2,1 3,4,1 1,1,2", Reading.Text(text, SourceKind.Contacts).Rows());
        Assert.Contains("cut short", Reading.Refusal(WithoutLastLine(text), SourceKind.Contacts), StringComparison.Ordinal);
    }

    private static string WithoutLastLine(string text) => text[..(text.LastIndexOf('\n', text.Length - 2) + 1)];

    private static IReadOnlyList<string> Warnings(string text, string? region = null) =>
        Reading.Text(text, options: new() { Region = region }).Warnings;
}
