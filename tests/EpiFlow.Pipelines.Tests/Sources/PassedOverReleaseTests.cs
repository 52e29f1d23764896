using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Sources.Releases;

namespace EpiFlow.Pipelines.Tests.Sources;

public sealed class PassedOverReleaseTests : IDisposable
{
    private const string Earlier = "date,deaths\n2021-01-01,5\n2021-01-08,3\n";
    private const string InUse = $"{Earlier}2021-01-15,7\n";

    private readonly TemporaryFolder _folder = new();

    public PassedOverReleaseTests()
    {
        _folder.Write("a.csv", Earlier);
        _folder.Write("b.csv", InUse);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Earlier_releases_and_an_exact_copy_raise_no_warning()
    {
        _folder.Write("b (1).csv", InUse);

        Assert.Empty(Warnings());
    }

    [Theory]
    [InlineData("date,deaths\n", "c.csv may be newer than b.csv")]
    [InlineData("date,deaths\n2021-01-15,\n2021-01-22,\n", "than b.csv but was passed over")]
    [InlineData($"{InUse}2021-01-22,\n", "c.csv and b.csv both end on 2021-01-15")]
    [InlineData($"{Earlier}2021-01-15,0\n2021-01-22,0\n", "b.csv has counts up to 2021-01-15 but was passed over for c.csv")]
    public void A_release_that_is_empty_blank_or_outranked_is_named(string content, string warning)
    {
        _folder.Write("c.csv", content);

        Assert.Contains(warning, Assert.Single(Warnings()), StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_that_came_later_but_ends_earlier_is_named_unless_a_date_was_asked_for()
    {
        File.SetLastWriteTimeUtc(_folder.File("a.csv"), File.GetLastWriteTimeUtc(_folder.File("b.csv")).AddDays(7));

        Assert.Contains("a.csv was saved after b.csv", Assert.Single(Warnings()), StringComparison.Ordinal);
        Assert.Empty(Warnings(new DateOnly(2021, 1, 15)));
    }

    private IEnumerable<string> Warnings(DateOnly? asOf = null)
    {
        const string Yaml = "sources: {d: {kind: deaths, file: '*.csv'}}\ncohorts: {sizes: {all: 1000}}\nwindow: {start: 0, periods: 1}";
        var settings = DataSettings.Read(SettingsFile.Parse(Yaml, "p.yaml"));
        return IngestStage.Run(settings, _folder.Path, asOf, TestContext.Current.CancellationToken).Warnings;
    }
}
