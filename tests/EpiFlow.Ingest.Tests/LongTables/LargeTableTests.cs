using System.Text;
using EpiFlow.Ingest.LongTables;
using EpiFlow.Ingest.Readers;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Ingest.Tests.LongTables;

/// <summary>
/// Tables that are large enough to be streamed: 100 regions over 1,000 days, in which a count is its region's number plus 1000.
/// </summary>
public sealed class LargeTableTests : IDisposable
{
    private const int Days = 1000;

    private static readonly string Text = Generate();

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void One_region_reads_as_it_would_from_a_file_of_its_own()
    {
        var alone = string.Join(
            '\n', Text.Split('\n').Where((line, row) => row == 0 || line.StartsWith("Region 42,", StringComparison.Ordinal)));

        var table = Stream(Text, new ReadOptions { Region = "region 42" });

        Assert.Equal(Reading.Text(alone, SourceKind.Counts).Csv(), table.Csv());
        Assert.Empty(table.Warnings);
    }

    [Fact]
    public void A_fault_is_reported_at_its_own_line()
    {
        var text = Text.Replace("Region 42,2020-01-03,1042", "Region 42,2020-01-03,lots", StringComparison.Ordinal);

        var error = Assert.Throws<InputException>(() => Stream(text, new ReadOptions { Region = "Region 42" }));

        Assert.EndsWith("line 42004, column 3", error.Position, StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_that_ends_among_the_rows_wanted_is_noticed()
    {
        var cut = Text[..Text.IndexOf("Region 99,2021-01-01", StringComparison.Ordinal)];

        var warnings = Stream(cut, new ReadOptions { Region = "Region 99" }).Warnings;

        Assert.Contains("If it was cut short", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_sum_takes_every_row()
    {
        var periods = Stream(Text, new ReadOptions { Sum = ["region"] }).Counts().Periods;

        Assert.Equal(Enumerable.Repeat<double?>(104_950, Days), periods.Select(period => period.Sum));
    }

    [Fact]
    public void The_refusal_comes_at_the_line_where_the_limit_is_passed()
    {
        var request = new SeriesRequest(SourceKind.Counts, new ReadOptions { ByRegion = true }) { MaxCounts = 500 };

        var error = Assert.Throws<InputException>(() =>
            VintageReader.ReadTogether(_folder.Write("t.csv", Text), [request], TestContext.Current.CancellationToken));

        Assert.EndsWith("line 502", error.Position, StringComparison.Ordinal);
    }

    private static string Generate()
    {
        var text = new StringBuilder("region,date,value\n");
        for (var row = 0; row < 100 * Days; row++)
        {
            text.Append(FormattableString.Invariant(
                $"Region {row / Days},{new DateOnly(2020, 1, 1).AddDays(row % Days):O},{(row / Days) + 1000}\n"));
        }

        return text.ToString();
    }

    private TidyTable Stream(string text, ReadOptions options) =>
        LargeTableReader.TryRead(_folder.Write("t.csv", text), SourceKind.Counts, options, TestContext.Current.CancellationToken)!;
}
