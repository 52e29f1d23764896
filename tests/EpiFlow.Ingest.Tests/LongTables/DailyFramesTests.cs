using EpiFlow.Ingest.Tables;

namespace EpiFlow.Ingest.Tests.LongTables;

public sealed class DailyFramesTests
{
    private static readonly TidyTable Earlier = Table(["parks", "work"], new() { [Day(1)] = [1, null], [Day(2)] = [2, 20] });
    private static readonly TidyTable Later = Table(["work"], new() { [Day(2)] = [21], [Day(3)] = [31], [Day(4)] = [41] });

    [Fact]
    public void The_file_that_ends_later_gives_a_day_that_two_have()
    {
        var joined = DailyFrames.Join([Later, Earlier], Day(3));

        Assert.Equal("date,work,parks\n2021-01-01,,1\n2021-01-02,21,\n2021-01-03,31,\n", joined.Csv());
    }

    [Fact]
    public void A_date_before_every_day_leaves_the_columns_without_rows()
    {
        Assert.Equal("date,work\n", DailyFrames.Join([Later], Day(1)).Csv());
    }

    private static DateOnly Day(int day) => new(2021, 1, day);

    private static TidyTable Table(string[] measures, SortedDictionary<DateOnly, double?[]> days) => new(DailyFrames.Of(measures, days));
}
