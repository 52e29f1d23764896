using System.Text.Json.Nodes;
using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Scheduling;

/// <summary>ONS's own releases of spring 2020, from a site that misbehaves.</summary>
public sealed class WeeklyReleaseTests : IDisposable
{
    private static readonly string[] Releases =
        ["publishedweek1620201.xlsx", "publishedweek172020.xlsx", "publishedweek182020.xlsx", "publishedweek192020.xlsx"];

    private readonly TinyStudy _study = new();
    private readonly Publisher _site = new();
    private int _night = 1;

    [Fact]
    public async Task Each_release_is_published_exactly_once()
    {
        var folder = Repository.Shared("data/nightly");
        _study.Edit(
            TinyStudy.PipelineFile,
            "file: deaths.csv",
            $"file: '*week*.xlsx', url: '{_site.Index}', links: '*week*.xlsx', attempts: 3, timeout_seconds: 2");
        _study.Edit(TinyStudy.PipelineFile, "200000", "1000000");
        _study.Edit(TinyStudy.PipelineFile, "start: 2020-03-06, periods: 5", "start: 2020-03-20");
        _study.Edit(TinyStudy.PipelineFile, "mean: 200, sd: 100", "mean: 10000, sd: 10000");
        _study.Edit(TinyStudy.PipelineFile, "  slow: {parameters: {gamma: 0.15}}\n", "");
        _study.Schedule("""{"Pipeline": "tiny", "Cron": "30 2 * * *", "Fetch": true}""");

        Release(0);
        await Night("published", "--now");
        await Night("unchanged");

        Release(1, Mishap.Stall, Mishap.Truncate);
        _site.Fail("", Mishap.TooManyRequests);
        await Night("published");

        Release(2, Mishap.ServerError, Mishap.ErrorPage, Mishap.Truncate);
        await Night("failed");
        await Night("published");

        Release(3, Mishap.TooManyRequests);
        _site.Fail("", Mishap.ServerError);
        await Night("published");
        await Night("unchanged");

        var newest = Directory.GetDirectories(_study.Output("runs")).Order(StringComparer.Ordinal)
            .Select(run => JsonNode.Parse(File.ReadAllText(Path.Combine(run, "run.json")))!["inputs"]!.AsArray())
            .Select(inputs => inputs.Field("name").Max(StringComparer.Ordinal));
        Assert.Equal(Releases, newest);
        Assert.Equal("2020-05-08", CsvRows.Read(_study.Output("latest/observations.csv"))[^1]["period_end"]);

        void Release(int index, params Mishap[] mishaps)
        {
            _site.Publish(Releases[index], File.ReadAllBytes(Path.Combine(folder, Releases[index])));
            _site.Fail(Releases[index], mishaps);
        }
    }

    public void Dispose()
    {
        _site.Dispose();
        _study.Dispose();
    }

    private async Task Night(string outcome, params string[] options)
    {
        var end = Assert.Single(await RunningScheduler.Night($"2031-01-{_night++:00} 02:30:01", _study.Folder.Path, 1, options));
        Assert.True(outcome == $"{end["outcome"]}", $"Expected {outcome}: {end}");
    }
}
