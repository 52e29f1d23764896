namespace EpiFlow.Ingest.Tests.Readers;

/// <summary>Sums over a column in which totals stand among their parts.</summary>
public sealed class SumTests
{
    private static readonly ReadOptions OverPlaces = new() { Sum = ["place"] };

    private static readonly Dictionary<char, int[]> Towns = new()
    {
        ['a'] = [14, 29, 16, 42, 18],
        ['b'] = [7, 3, 9, 5, 11],
        ['c'] = [51, 40, 63, 38, 70],
        ['d'] = [2, 0, 6, 1, 4],
        ['e'] = [20, 26, 21, 33, 25],
    };

    /// <summary>Each place is named by the towns in it.</summary>
    [Theory]
    [InlineData("abcde a b c d e")]
    [InlineData("ab a b cde c d e")]
    [InlineData("abcde ab cde a b c d e")]
    [InlineData("a b ae c d e")]
    public void Nobody_is_counted_twice(string places) =>
        Assert.Equal(
            Reading.Counts(Table("abcde"), OverPlaces).Rows(), Reading.Counts(Table(places), OverPlaces).Warns("as a total").Rows());

    [Fact]
    public void Places_that_are_not_totals_are_all_added_without_a_warning()
    {
        var table = Reading.Counts(Table("a b c d e"), OverPlaces);

        Assert.StartsWith("0,94 1,98", table.Rows(), StringComparison.Ordinal);
        Assert.Empty(table.Warnings);
    }

    [Fact]
    public void A_nation_that_is_nearly_the_sum_of_its_parts_is_refused() => Assert.Contains(
        "'abcde' seems to be the total", Reading.Refusal(Table("a b c e abcde"), SourceKind.Counts, OverPlaces), StringComparison.Ordinal);

    [Theory]
    [InlineData("b")]
    [InlineData("9")]
    public void Both_sexes_are_not_added_to_each(string both) => Assert.Equal(
        "0,30", Reading.Counts($"day,sex,value\n0,1,10\n0,2,20\n0,{both},30\n", new() { Sum = ["sex"] }).Rows());

    [Fact]
    public void A_code_beside_a_name_is_the_same_place()
    {
        const string Text = "day,area code,area name,kreis,admitted\n0,X1,North,11,4\n0,X2,South,12,5\n1,X1,North,11,6\n1,X2,South,12,1\n";

        Assert.Equal("0,9 1,7", Reading.Counts(Text, new() { Sum = ["area name"] }).Rows());
        Assert.Equal("0,5 1,1", Reading.Counts(Text, new() { Region = "X2" }).Rows());
    }

    private static string Table(string places) => "day,place,value\n" + string.Concat(
        from day in Enumerable.Range(0, 5)
        from place in places.Split(' ')
        select $"{day},{place},{place.Sum(town => Towns[town][day])}\n");
}
