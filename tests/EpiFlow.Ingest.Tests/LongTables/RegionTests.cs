using EpiFlow.Ingest.Readers;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Ingest.Tests.LongTables;

/// <summary>Every region of a file from one parse.</summary>
public sealed class RegionTests : IDisposable
{
    private static readonly ReadOptions ByRegion = new() { ByRegion = true };
    private static readonly ReadOptions ByPlace = new() { Columns = new ColumnNames { Place = "place" } };

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("nightly/publishedweek402020.xlsx")]
    [InlineData("other/ons/copyofpublishedweek042021.xlsx")]
    [InlineData("other/ons/publicationfileweek162022.xlsx")]
    public void Each_of_ONSs_layouts_gives_the_ten_regions_by_code_as_each_reads_alone(string file)
    {
        var path = Repository.Shared($"data/{file}");

        var regions = Read(path, ByRegion, SourceKind.Deaths).Regions;

        Assert.Equal([.. Enumerable.Range(1, 9).Select(number => $"E1200000{number}"), "W92000004"], regions.Keys);
        Assert.Equal("London", regions["E12000007"].Name);
        Assert.Equal(
            Reading.File(path, options: new ReadOptions { Region = "Wales" }).Counts().Periods.Select(period => period.Sum),
            regions["W92000004"].Counts!.Unpack().Periods.Select(period => period.Sum));
    }

    [Theory]
    [InlineData("area code,area name,date,count\n01,Ayr,2024-01-06,1\n02,Bute,2024-01-06,3\n01,Ayr,2024-01-13,2\n02,Bute,2024-01-13,4\n")]
    [InlineData("area code,area name,2024-01-06,2024-01-13\n01,Ayr,1,2\n02,Bute,3,4\n")]
    public void Places_are_found_whether_the_dates_run_down_or_across(string text)
    {
        var vintage = Read(_folder.Write("t.csv", text), ByRegion);

        Assert.Equal("01,2024-01-06,1 01,2024-01-13,2 02,2024-01-06,3 02,2024-01-13,4", vintage.Table(SourceKind.Counts).Rows());
        Assert.Equal(["Ayr", "Bute"], vintage.Regions.Values.Select(region => region.Name));
    }

    [Fact]
    public void A_population_by_region_keeps_each_regions_ages_and_one_regions_fault_to_itself()
    {
        var path = _folder.Write("p.csv", "Code,Name,0-64,65+\nA1,Ayr,80,20\nB2,Bute,many,3\nC3,Coll,7,1\n");

        var table = Read(path, ByRegion, SourceKind.Population).Table(SourceKind.Population);

        Assert.Equal("A1,0,64,80 A1,65,,20 C3,0,64,7 C3,65,,1", table.Rows());
        Assert.StartsWith("region 'B2'", Assert.Single(table.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void An_age_that_a_place_lacks_is_missing_unless_absent_rows_are_zero()
    {
        const string Text = "place,date,age,value\nA,2024-01-06,0-64,1\nA,2024-01-06,65+,2\nA,2024-01-13,65+,3\nB,2024-01-06,65+,4\n";

        Assert.Equal("A 1 2 - 3; B - 4", Values(Text, ByPlace));
        Assert.Equal("A 1 2 0 3; B 0 4 0 0", Values(Text, ByPlace with { AbsentIsZero = true }));
    }

    [Theory]
    [InlineData("place,year,week,value\nA,2020,53,1\nA,2020,99,7\nA,2021,1,2\n", "A,2021-01-03,1 A,2021-01-10,2")]
    [InlineData("place;week beginning;value\nA;15.01.2024;1,5\nA;22.01.2024;1.200\n", "A,2024-01-21,1.5 A,2024-01-28,1200")]
    [InlineData("Title\nplace,date,cumulative\nA,2024-01-06,0\nA,2024-01-13,5\n\nA note\n", "A,2024-01-06,0 A,2024-01-13,5")]
    [InlineData("place,date,cumulative\nA,2024-01-06,3\nA,2024-01-13,5\n", "A,2024-01-06, A,2024-01-13,2")]
    public void Week_numbers_decimal_commas_notes_and_running_totals_read_as_in_any_table(string text, string rows) =>
        Assert.Equal(rows, Read(_folder.Write("t.csv", text), ByPlace).Table(SourceKind.Counts).Rows());

    [Fact]
    public void The_counts_are_found_even_if_the_first_hundreds_of_rows_have_none()
    {
        var unreported = Enumerable.Range(0, 500).Select(place => $"P{place},2024-01-06,NA\n");

        var vintage = Read(_folder.Write("t.csv", $"place,date,observation\n{string.Concat(unreported)}A,2024-01-06,4\n"), ByPlace);

        Assert.Equal("A,2024-01-06,4", vintage.Table(SourceKind.Counts).Rows());
    }

    [Fact]
    public void A_mark_of_a_missing_value_may_be_a_number()
    {
        const string Text = "place,date,value\nA,2024-01-06,999\nA,2024-01-13,-1\nA,2024-01-20,-2\n";

        Assert.Equal("A - - -2", Values(Text, ByPlace with { Missing = ["999", "-1"] }));
    }

    [Fact]
    public void A_sum_leaves_out_a_total_that_stands_among_its_parts()
    {
        const string Text = "place,district,date,value\nA,x,2024-01-06,30\nA,y,2024-01-06,11\nA,Ayrshire,2024-01-06,41\n"
            + "A,x,2024-01-13,20\nA,y,2024-01-13,17\nA,Ayrshire,2024-01-13,37\nB,z,2024-01-06,5\n";

        Assert.Equal("A 41 37; B 5", Values(Text, ByPlace with { Sum = ["district"] }));
    }

    [Theory]
    [InlineData("place,date,ward,value\nA,2024-01-06,x,1\nA,2024-01-06,y,2\n", "if 'ward' tells them apart")]
    [InlineData("place,date,issued,value\nA,2024-01-06,2024-01-10,1\nA,2024-01-06,2024-01-17,2\n", "name it with 'columns.as_of'")]
    [InlineData("where,date,value\nA,2024-01-06,1\n", "there is no column 'place'")]
    [InlineData("place,date,beds,staff\nA,2024-01-06,1,2\n", "Choose with 'columns.value'")]
    [InlineData("place,date,value\nA,2024-01-06,1\nA,2024-01", "may have been cut short")]
    public void What_cannot_be_read_is_refused_with_the_remedy(string text, string words)
    {
        var error = Assert.Throws<InputException>(() => Read(_folder.Write("t.csv", text), ByPlace).Table(SourceKind.Counts));

        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    private static SourceVintage Read(string path, ReadOptions options, SourceKind kind = SourceKind.Counts) =>
        Assert.Single(VintageReader.Read(path, kind, options, TestContext.Current.CancellationToken));

    private string Values(string text, ReadOptions options) => string.Join("; ",
        from region in Read(_folder.Write("t.csv", text), options).Regions
        let values = region.Value.Counts!.Values.Select(value => double.IsNaN(value) ? "-" : FormattableString.Invariant($"{value}"))
        select $"{region.Key} {string.Join(' ', values)}");
}
