using EpiFlow.Cli.Tests.Support;
using EpiFlow.Scheduling.Work;
using Microsoft.Data.Sqlite;

namespace EpiFlow.Cli.Tests.Scheduling;

public sealed class ScheduleTests : IDisposable
{
    private readonly TinyStudy _study = new();

    private string Home => _study.Folder.Path;

    [Fact]
    public async Task Firings_missed_while_down_happen_once_and_a_night_with_nothing_new_publishes_nothing()
    {
        _study.Schedule(ScheduledStudy.Nightly);
        await Register("2031-01-01 12:00");
        Assert.Empty(_study.Outcomes());

        await RunningScheduler.Night("2031-01-05 12:00", Home);
        Assert.Equal("2031-01-06T02:30:00+00:00", $"{_study.History()["schedule"]!["next_firing"]}");
        await RunningScheduler.Night("2031-01-06 02:30:10", Home);
        Assert.Equal(["published", "unchanged"], _study.Outcomes());
        Assert.Equal(1, _study.RunCount);
        Assert.StartsWith("2031-01-06", $"{_study.History()["last_success"]}");
    }

    [Fact]
    public async Task Several_firings_missed_within_a_minute_happen_once()
    {
        _study.Schedule("""{"Pipeline": "tiny", "Cron": "0,5,10,15 30 2 * * ?"}""");
        await Register("2031-01-01 02:00");
        await RunningScheduler.Night("2031-01-01 02:30:20", Home);
        Assert.Equal(["published"], _study.Outcomes());
        Assert.Equal("2031-01-02T02:30:00+00:00", $"{_study.History()["schedule"]!["next_firing"]}");
    }

    [Fact]
    public async Task A_changed_line_or_zone_takes_effect_and_a_removed_schedule_is_forgotten()
    {
        _study.Schedule(ScheduledStudy.Nightly);
        await Register("2031-01-01 12:00");
        _study.Schedule("""{"Pipeline": "tiny", "Cron": "0 5 * * *"}""");
        Assert.Equal("2031-01-02T05:00:00+00:00", await Register("2031-01-02 03:00"));
        _study.Schedule("""{"Pipeline": "tiny", "Cron": "0 5 * * *", "TimeZone": "America/New_York"}""");
        Assert.Equal("2031-01-02T10:00:00+00:00", await Register("2031-01-02 04:00"));
        Assert.Empty(_study.Outcomes());

        // Both the old line and the new would have fired by now.
        _study.Schedule(ScheduledStudy.Nightly);
        await RunningScheduler.Night("2031-01-03 12:00", Home);
        _study.Schedule("""{"Pipeline": "demo", "Cron": "0 5 * * *"}""");
        await Register("2031-01-09 12:00");
        Assert.Equal(["published"], _study.Outcomes());
        Assert.Null(_study.History()["schedule"]);
    }

    [Fact]
    public async Task Runs_never_overlap_and_a_broken_pipeline_does_not_stop_the_others()
    {
        _study.Folder.Write("pipelines/broken.yaml", "titel: Mistyped");
        File.Copy(_study.Folder.File(TinyStudy.PipelineFile), _study.Folder.File("pipelines/unfed.yaml"));
        _study.Schedule(string.Join(',', new[] { "broken", "unfed", "tiny" }.Select(name => ScheduledStudy.Nightly.Replace("tiny", name))));
        await using var scheduler = RunningScheduler.At("2031-01-01 12:00", Home, "--now");
        await scheduler.Until(_ => scheduler.Ends().Count == 3);

        var ends = scheduler.Ends().ToDictionary(end => $"{end["pipeline"]}", end => $"{end["outcome"]} {end["reason"]}");
        Assert.Contains("Did you mean 'title'?", ends["broken"]);
        Assert.Matches("^failed .*no such file", ends["unfed"]);
        Assert.Equal("published ", ends["tiny"]);
        var starts = scheduler.Events("run_started", "run_succeeded", "run_failed").Field("event").Select(name => name == "run_started");
        Assert.Equal([true, false, true, false, true, false], starts);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_run_stopped_while_sampling_is_finished_at_the_next_start(bool killed)
    {
        Assert.SkipWhen(!killed && OperatingSystem.IsWindows(), "Needs POSIX signals.");
        _study.SampleAtLength();
        _study.Schedule(ScheduledStudy.Distant);
        await using (var first = RunningScheduler.Spawn(Home, ["--now"]))
        {
            await first.UntilSampling();
            Assert.True(killed || await first.Stop() == 0, first.Log);
        }

        Assert.Null(_study.CurrentRun);
        Assert.NotNull(_study.History()["under_way"]);
        _study.Edit(TinyStudy.PipelineFile, "min_ess: 1500", "min_ess: 100");
        await using var second = RunningScheduler.At($"{DateTimeOffset.UtcNow:O}", Home);
        await second.Until("run_succeeded");
        Assert.DoesNotContain("fit fast", second.Events("step_started").Field("step"));
        Assert.Equal(["published"], _study.Outcomes());
    }

    [Fact]
    public async Task A_run_that_the_first_releases_scheduler_left_half_sampled_is_taken_up_and_published()
    {
        _study.Restore("StoppedScheduler/one-machine");
        var started = $"{_study.History()["under_way"]!["started"]}";
        await using (var scheduler = RunningScheduler.At("2031-01-01 12:00", Home))
        {
            await scheduler.Until("run_succeeded");
            Assert.Single(scheduler.Events("recovering"));
        }

        Assert.Equal([started], _study.History()["runs"]!.AsArray().Field("started"));
        Assert.Equal(["published"], _study.Outcomes());

        // The scheduler has stored its schedule afresh, and the first release must still be able to load that job.
        using var store = new SqliteConnection($"Data Source={_study.Folder.File("output/.schedule/quartz.db")};Pooling=false");
        store.Open();
        using var types = new SqliteCommand("SELECT group_concat(DISTINCT JOB_CLASS_NAME) FROM QRTZ_JOB_DETAILS", store);
        Assert.Equal("EpiFlow.Pipelines.Scheduling.Jobs.FiringJob, EpiFlow.Pipelines", types.ExecuteScalar());
    }

    [Fact]
    public async Task A_run_that_is_forever_being_recovered_is_given_up()
    {
        _study.Schedule(ScheduledStudy.Nightly);
        using var blocking = Pipelines.Storage.FolderLock.TryTake(_study.Output(""));
        for (var stops = 0; stops <= Journal.MaxRecoveries; stops++)
        {
            await using var scheduler = RunningScheduler.At($"2031-01-01 12:{stops:00}", Home, stops == 0 ? ["--now"] : []);
            await scheduler.Until(line => $"{line["message"]}".Contains("Waiting for it to end"));
        }

        var end = Assert.Single(await RunningScheduler.Night("2031-01-01 13:00", Home));
        Assert.Contains("Its node stopped 11 times", $"{end["reason"]}");
    }

    [Fact]
    public async Task A_second_scheduler_on_the_embedded_store_is_refused()
    {
        _study.Schedule(ScheduledStudy.Nightly);
        await using var first = RunningScheduler.At("2031-01-01 12:00", Home);
        await first.Until("ready");
        Assert.Contains("another 'epiflow schedule'", _study.Invoke(["schedule"]).Expect(2).Errors);
    }

    [Fact]
    public async Task A_store_from_a_newer_release_is_refused()
    {
        _study.Schedule(ScheduledStudy.Nightly);
        await Register("2031-01-01 12:00");
        var path = _study.Folder.File("output/.schedule/quartz.db");
        using (var store = new SqliteConnection($"Data Source={path};Pooling=false"))
        {
            store.Open();
            using var raise = new SqliteCommand("UPDATE QRTZ_JOB_DETAILS SET DESCRIPTION = '2' WHERE JOB_NAME = 'format'", store);
            Assert.Equal(1, raise.ExecuteNonQuery());
        }

        Assert.Contains("a newer release of EpiFlow", _study.Invoke(["schedule"]).Expect(2).Errors);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(8192)]
    public async Task A_damaged_store_is_kept_aside_and_made_again_and_the_missed_firing_happens(int soundBytes)
    {
        BreakInput();
        _study.Schedule(ScheduledStudy.Nightly);
        await Register("2031-01-01 12:00");
        var path = _study.Folder.File("output/.schedule/quartz.db");
        var bytes = File.ReadAllBytes(path);
        bytes.AsSpan(soundBytes).Fill((byte)'x');
        File.WriteAllBytes(path, bytes);

        await using var scheduler = RunningScheduler.At("2031-01-03 12:00", Home);
        await scheduler.Until("run_started");
        Assert.Equal(bytes, File.ReadAllBytes($"{Assert.Single(scheduler.Events("store_damaged"))["kept"]}"));
    }

    [Fact]
    public async Task A_store_whose_jobs_cannot_be_read_stops_the_start_with_the_code_that_asks_for_a_person()
    {
        _study.Schedule(ScheduledStudy.Nightly);
        await Register("2031-01-01 12:00");
        using (var store = new SqliteConnection($"Data Source={_study.Folder.File("output/.schedule/quartz.db")};Pooling=false"))
        {
            store.Open();
            using var garble = new SqliteCommand("UPDATE QRTZ_JOB_DETAILS SET JOB_DATA = x'7b7b' WHERE JOB_NAME = 'tiny'", store);
            Assert.Equal(1, garble.ExecuteNonQuery());
        }

        _study.Schedule("""{"Pipeline": "demo", "Cron": "@yearly"}""");
        Assert.Contains("Delete it", _study.InvokeAt("2031-01-01 13:00", "schedule").Expect(2).Errors);
    }

    [Fact]
    public async Task A_store_that_vanishes_under_a_scheduler_is_made_again_and_fires()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not let a folder in use be deleted.");
        BreakInput();
        _study.Schedule("""{"Pipeline": "tiny", "Cron": "*/2 * * * * ?"}""");
        await using var scheduler = RunningScheduler.At("2031-01-01 12:00", Home);
        await scheduler.Until("run_failed");
        Directory.Move(_study.Folder.File("output/.schedule"), _study.Folder.File("elsewhere"));
        await scheduler.Until("store_lost");
        var ended = scheduler.Ends().Count;
        await scheduler.Until(_ => scheduler.Events("ready").Count == 2 && scheduler.Ends().Count > ended);
        Assert.Equal(0, await scheduler.Stop());
    }

    public void Dispose() => _study.Dispose();

    /// <summary>For a test of firings alone, whose runs may as well end at once.</summary>
    private void BreakInput() => File.Delete(_study.Folder.File(TinyStudy.DeathsFile));

    /// <summary>Starts and stops a scheduler, and gives the next firing that it announced.</summary>
    private async Task<string> Register(string time)
    {
        await using var scheduler = RunningScheduler.At(time, Home);
        await scheduler.Until("ready");
        return $"{scheduler.Events("scheduled")[0]["next_firing"]}";
    }
}
