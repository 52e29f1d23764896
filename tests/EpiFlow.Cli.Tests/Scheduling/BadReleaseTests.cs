using System.Text.Json.Nodes;
using ClosedXML.Excel;
using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Scheduling;

/// <summary>A publisher on the loopback interface that overwrites one file each week, followed by a scheduler night after night.</summary>
public sealed class BadReleaseTests : IDisposable
{
    private readonly TinyStudy _study = new();
    private readonly Publisher _site = new();
    private readonly string[] _lines;
    private string _now = "";

    public BadReleaseTests()
    {
        _lines = File.ReadAllLines(_study.Folder.File(TinyStudy.DeathsFile));
        File.Delete(_study.Folder.File(TinyStudy.DeathsFile));
        _study.Edit(TinyStudy.PipelineFile, "file: deaths.csv", $"file: 'deaths*.csv', url: '{_site.Address("deaths.csv")}', due: weekly");
        _study.Edit(TinyStudy.PipelineFile, ", periods: 5", "");
        _study.Edit(TinyStudy.PipelineFile, "  slow: {parameters: {gamma: 0.15}}\n", "");
        _study.Schedule(
            """{"Pipeline": "tiny", "Cron": "30 2 * * *", "Fetch": true}""",
            $"\"FailureWebhook\": \"{_site.Address("problems")}\", \"ForecastWebhook\": \"{_site.Address("news")}\"");
        _site.Publish("problems", "ok");
        _site.Publish("news", "ok");
    }

    [Fact]
    public async Task A_good_release_a_bad_one_its_correction_and_silence_each_give_the_right_forecast_check_and_alert_once()
    {
        Release(weeks: 8);
        await Night("2020-04-28", "published", "--now");
        var good = Forecast();
        Assert.StartsWith("OK", Check(0));
        Assert.Matches("has a new forecast. .*expected to .* (Yes|Only with caution)", $"{Assert.Single(Posts("news"))["text"]}");

        Release(weeks: 9, "2020-05-01,0+,10160");
        await Night("2020-05-05", "published");
        await Night("2020-05-06", "unchanged");
        const string Named = "deaths.csv: the count for 2020-05-01 is 10,160";
        Assert.Equal(good, Forecast());
        Assert.Contains(Named, Check(5));
        Assert.Contains(Named, $"{Assert.Single(Posts("problems"))["message"]}");
        Assert.Contains(Named, $"{_study.History()["runs"]![0]!["message"]}");
        Assert.Contains(Named, TopOfReport());
        var finding = Assert.Single(JsonNode.Parse(File.ReadAllText(_study.Output("latest/run.json")))!["findings"]!.AsArray())!;
        Assert.Equal(("deaths.csv", "2020-05-01", "true"), ($"{finding["file"]}", $"{finding["date"]}", $"{finding["set_aside"]}"));
        Assert.Single(Posts("news"));

        Release(weeks: 9);
        await Night("2020-05-07", "published");
        var corrected = Forecast();
        Assert.NotEqual(good, corrected);
        Assert.StartsWith("OK", Check(0));
        Assert.DoesNotContain("set aside", TopOfReport());

        // The next week ends on 8 May, and has a fortnight to arrive. A webhook that is down hears of it the night after.
        await Night("2020-05-22", "unchanged");
        Check(0);
        _site.Fail("problems", new Mishap(404));
        await Night("2020-05-23", "published");
        await Night("2020-05-24", "unchanged");
        await Night("2020-05-25", "unchanged");
        Assert.Equal(corrected, Forecast());
        Assert.Contains("'deaths' is late", Check(5));
        Assert.Contains("'deaths' is late", TopOfReport());
        Assert.Equal(["attention", "attention"], Posts("problems").Field("kind"));
        Assert.Contains("newer ones were due by 2020-05-22", $"{Posts("problems")[1]["text"]}");
        Assert.Equal(2, Posts("news").Count);
        Assert.Equal(4, _study.RunCount);
    }

    public void Dispose()
    {
        _site.Dispose();
        _study.Dispose();
    }

    private void Release(int weeks, string? lastLine = null) =>
        _site.Publish("deaths.csv", string.Join('\n', [.. _lines[..weeks], lastLine ?? _lines[weeks], ""]));

    private async Task Night(string day, string outcome, params string[] options)
    {
        _now = $"{day} 09:00";
        var end = Assert.Single(await RunningScheduler.Night($"{day} 02:30:01", _study.Folder.Path, 1, options));
        Assert.True(outcome == $"{end["outcome"]}", $"Expected {outcome}: {end}");
    }

    private string Check(int code) => _study.InvokeAt(_now, "check").Expect(code).Output;

    private string Forecast() => File.ReadAllText(_study.Output("latest/forecast.csv"));

    private List<JsonNode> Posts(string name) =>
        [.. _site.Requests.Where(request => request.Name == name && request.Status == 200).Select(request =>
            JsonNode.Parse(request.Body)!)];

    /// <summary>What the first sheet says before its first question.</summary>
    private string TopOfReport()
    {
        using var workbook = new XLWorkbook(_study.Output("latest/report.xlsx"));
        var texts = workbook.Worksheet(1).Column(1).CellsUsed().Select(cell => cell.GetString());
        return string.Join(' ', texts.TakeWhile(text => !text.StartsWith("What is expected", StringComparison.Ordinal)));
    }
}
