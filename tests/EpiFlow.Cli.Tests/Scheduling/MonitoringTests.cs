using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Scheduling;

public sealed class MonitoringTests : IDisposable
{
    private readonly TinyStudy _study = new();

    [Fact]
    public async Task The_check_passes_after_a_quiet_night_and_fails_once_the_last_success_is_too_old()
    {
        _study.Schedule(ScheduledStudy.Nightly);
        Assert.Contains("FAILED tiny: there has been no success yet", _study.InvokeAt("2031-01-01 00:00", "check").Expect(5).Output);
        _study.InvokeAt("2031-01-01 00:00", "run", "tiny").Expect(0);
        await RunningScheduler.Night("2031-01-09 12:00", _study.Folder.Path, 1, "--now");
        Assert.StartsWith("OK tiny", _study.InvokeAt("2031-01-10 12:00", "check").Expect(0).Output);
        _study.InvokeAt("2031-01-10 12:00", "check", "tiny", "--max-age-hours", "20").Expect(5);
        _study.InvokeAt("2031-01-11 12:00", "check").Expect(5);
        _study.Schedule("""{"Pipeline": "tiny", "Cron": "@weekly", "MaxAgeHours": 170}""");
        _study.InvokeAt("2031-01-11 12:00", "check", "tiny").Expect(0);

        var status = _study.InvokeAt("2031-01-11 12:00", "status", "tiny").Expect(0).Output;
        Assert.Contains("Next firing: 2031-01-10 02:30:00 UTC ('30 2 * * *' in UTC). It is overdue", status);
        Assert.Matches(@"2031-01-09 .* schedule +unchanged .*\s+2031-01-01 .* command +published", status);

        File.Delete(_study.Output($"runs/{_study.CurrentRun}/fit.csv"));
        Assert.Contains("missing or altered", _study.InvokeAt("2031-01-10 12:00", "check").Expect(5).Output);
    }

    [Fact]
    public void The_history_leaves_out_experiments_and_is_shown_even_when_the_input_is_unusable()
    {
        _study.Run("--until", "observe").Expect(0);
        _study.Run("--variant", "fast").Expect(0);
        Assert.Empty(_study.Outcomes());
        File.Delete(_study.Folder.File(TinyStudy.DeathsFile));
        _study.Run().Expect(3);
        Assert.Matches("command +failed .*no such file", _study.Invoke(["status", "tiny"]).Expect(3).Output);
        Assert.Matches("The last run failed: .*no such file", _study.Invoke(["check", "tiny"]).Expect(5).Output);
    }

    [Fact]
    public void A_damaged_history_is_named_by_the_check_and_by_status_and_is_kept_when_a_run_replaces_it()
    {
        _study.Folder.Write("output/tiny/history/run.json", "{\"format\": 1, \"runs\": [");
        Assert.Matches("^FAILED tiny: the last success is not known. .* is damaged", _study.Invoke(["check", "tiny"]).Expect(5).Output);
        Assert.Contains("is damaged", _study.Invoke(["status", "tiny"]).Expect(0).Errors);

        File.Delete(_study.Folder.File(TinyStudy.DeathsFile));
        Assert.Contains("kept as run.json.damaged", _study.Run().Expect(3).Errors);
        Assert.EndsWith("[", File.ReadAllText(_study.Output("history/run.json.damaged")));
        Assert.DoesNotContain("damaged", _study.Invoke(["check", "tiny"]).Expect(5).Output);
    }

    [Fact]
    public void Status_gives_scripts_the_cause_the_current_run_and_the_history_when_the_input_is_unusable()
    {
        _study.Run().Expect(0);
        Assert.Null(Status(0)["error"]);
        File.Delete(_study.Folder.File(TinyStudy.DeathsFile));
        var status = Status(3);
        Assert.Contains("no such file", $"{status["error"]}");
        Assert.Null(status["stages"]);
        Assert.Equal(_study.CurrentRun, $"{status["current_run"]!["id"]}");
        Assert.Equal(["published"], status["history"]!["run"]!["runs"]!.AsArray().Field("outcome"));

        JsonNode Status(int code) => JsonNode.Parse(_study.Invoke(["status", "tiny", "--json"]).Expect(code).Output)!;
    }

    [Fact]
    public async Task A_failure_reaches_the_webhook_and_no_secret_reaches_the_log_or_a_file()
    {
        using var site = new Publisher();
        site.Publish("hooks/swordfish", "ok");
        site.Fail("hooks/swordfish", Mishap.ServerError);
        _study.Edit(TinyStudy.PipelineFile, "file: deaths.csv", $"file: deaths.csv, url: '{site.Address("gone.csv")}?key=marlin'");
        _study.Schedule(
            """{"Pipeline": "tiny", "Cron": "@daily", "Fetch": true}""",
            $"\"FailureWebhook\": \"{site.Address("hooks/swordfish")}\", \"LogLevel\": \"trace\"");
        await using var scheduler = RunningScheduler.At("2031-01-01 12:00", _study.Folder.Path, "--now");
        await scheduler.Until("webhook_sent");
        await scheduler.Stop();

        var posts = site.Requests.Where(request => request.Name == "hooks/swordfish").ToList();
        Assert.Equal([500, 200], posts.Select(post => post.Status));
        var post = JsonNode.Parse(posts[1].Body)!;
        Assert.Equal(("tiny", "failed", _study.CurrentRun), ($"{post["pipeline"]}", $"{post["outcome"]}", $"{post["run"]}"));
        Assert.Matches("404.*The files at hand were used", $"{post["text"]}");
        var files = Directory.GetFiles(_study.Folder.File("output"), "*", SearchOption.AllDirectories).Select(File.ReadAllText);
        Assert.All(files.Append(scheduler.Log).Append(posts[1].Body), text => Assert.DoesNotMatch("swordfish|marlin", text));
    }

    [Fact]
    public async Task A_run_that_does_not_converge_is_a_failure_and_a_webhook_that_refuses_it_is_logged()
    {
        using var site = new Publisher();
        _study.Edit(TinyStudy.PipelineFile, "min_ess: 100", "min_ess: 100000, max_draws: 100");
        _study.Schedule(ScheduledStudy.Nightly, $"\"FailureWebhook\": \"{site.Address("withdrawn").Replace("//", "//key@")}\"");
        await using var scheduler = RunningScheduler.At("2031-01-01 12:00", _study.Folder.Path, "--now");
        Assert.Contains("404", $"{(await scheduler.Until("webhook_failed"))["reason"]}");
        Assert.Equal($"Basic {Convert.ToBase64String("key:"u8)}", site.Requests.Last().Headers["Authorization"]);
        Assert.Equal(["not_converged"], _study.Outcomes());
        Assert.Null(_study.CurrentRun);
    }

    [Fact]
    public void A_database_that_is_down_is_named_without_its_password()
    {
        // A port that this test holds, and on which nothing listens.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var connection = $"Host=127.0.0.1;Port={((IPEndPoint)closed.LocalEndPoint!).Port};Database=nights;Username=me;Password=swordfish";
        _study.Schedule(ScheduledStudy.Nightly, $"\"Postgres\": \"{connection}\"");
        var errors = _study.InvokeAt("2031-01-01 12:00", "schedule").Expect(1).Errors;
        Assert.Matches("'nights' on 127.0.0.1 cannot be used .* Check that the server is running", errors);
        Assert.DoesNotContain("swordfish", errors);
    }

    public void Dispose() => _study.Dispose();
}
