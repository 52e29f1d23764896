using System.Text.Json.Nodes;
using EpiFlow.Cli.Tests.Backtesting;
using EpiFlow.Cli.Tests.Support;
using EpiFlow.Pipelines.Storage;
using Npgsql;

namespace EpiFlow.Cli.Tests.Scheduling;

/// <summary>Nodes are real processes, and each test has a new database on the server that <c>EPIFLOW_TEST_POSTGRES</c> names.</summary>
public sealed class ClusterTests : IDisposable
{
    private readonly string? _server = Environment.GetEnvironmentVariable("EPIFLOW_TEST_POSTGRES");
    private readonly string _database = $"epiflow_test_{Guid.NewGuid():N}";

    public ClusterTests()
    {
        Assert.SkipWhen(string.IsNullOrEmpty(_server), "Needs a PostgreSQL connection string in EPIFLOW_TEST_POSTGRES.");
        Execute($"CREATE DATABASE {_database}");
    }

    private string Connection => new NpgsqlConnectionStringBuilder(_server) { Database = _database }.ConnectionString;

    [Fact]
    public async Task Two_nodes_share_four_variants_and_the_survivor_of_a_kill_publishes_the_numbers_of_one_machine()
    {
        using var study = FourVariants(ScheduledStudy.Distant);
        study.SampleAtLength();
        await using var first = Node(study);
        await first.Until("ready");
        await using var second = Node(study, "--now");
        var sampling = first.UntilSampling();
        var (victim, survivor) = await Task.WhenAny(sampling, second.UntilSampling()) == sampling ? (first, second) : (second, first);
        await victim.Kill();
        var interrupted = await victim.UntilSampling();
        Assert.False(study.HasFinished(interrupted));

        await survivor.Until("run_succeeded");
        Assert.Equal([$"{interrupted["part"]}"], survivor.Events("recovering").Field("part").Where(part => part.Length > 0));
        var fits = victim.Events("step_ended").Concat(survivor.Events("step_ended")).Field("step")
            .Where(step => step.Split(' ')[0] == "fit");
        Assert.Equal(["fit fast", "fit faster", "fit slow", "fit slower"], fits.Order(StringComparer.Ordinal));
        Assert.Equal(["published"], study.Outcomes());
        Assert.Equal(1, study.RunCount);

        await survivor.Kill();
        var numbers = study.Numbers();
        Assert.Equal(study.NumbersAfresh(), numbers);
    }

    [Fact]
    public async Task Two_nodes_share_the_regions_of_a_run_and_the_survivor_of_a_kill_publishes_the_numbers_of_one_machine()
    {
        using var study = new RegionalStudy(RegionalStudy.OwnModel.Replace("min_ess: 50", "min_ess: 400"));
        var schedule = ScheduledStudy.Distant.Replace("tiny", "wards");
        study.Folder.Write("appsettings.json", $$$"""{"EpiFlow": {"Threads": 1, "Schedules": [{{{schedule}}}]}}""");
        await using var first = Node(study.Folder.Path);
        await first.Until("ready");
        await using var second = Node(study.Folder.Path, "--now");

        // The second node to start on a region is killed at once, so that both have had a share.
        var starting = first.Until(IsStartOfPart);
        var (survivor, victim) = await Task.WhenAny(starting, second.Until(IsStartOfPart)) == starting ? (first, second) : (second, first);
        var interrupted = await victim.Until(IsStartOfPart);
        await victim.Kill();

        await survivor.Until("run_succeeded");
        Assert.Equal(["5"], first.Events("divided").Concat(second.Events("divided")).Field("parts"));
        Assert.Contains($"{interrupted["part"]}", survivor.Events("recovering").Field("part"));
        Assert.Single(Directory.GetDirectories(study.Output("runs")));
        await survivor.Kill();

        var shared = Numbers();
        Assert.Contains("regions.csv", shared.Keys);
        Directory.Delete(study.Output(""), recursive: true);
        study.Invoke("run", "--threads", "2").Expect(0);
        Assert.Equal(Numbers(), shared);

        static bool IsStartOfPart(JsonNode line) => $"{line["event"]}" == "step_started" && line["part"] is not null;

        Dictionary<string, string> Numbers() =>
            FileHashes.Under(study.Output("latest")).Where(file => file.Key.EndsWith(".csv", StringComparison.Ordinal)).ToDictionary();
    }

    [Fact]
    public async Task A_firing_waits_for_the_parts_of_the_run_before_it()
    {
        using var study = FourVariants("""{"Pipeline": "tiny", "Cron": "* * * * * ?"}""");
        await using RunningScheduler first = Node(study), second = Node(study);
        await await Task.WhenAny(first.Until(IsQuietNight), second.Until(IsQuietNight));
        Assert.Single(first.Events("divided").Concat(second.Events("divided")));
        Assert.Equal(["published", "unchanged"], study.Outcomes().Distinct());
        Assert.Equal(1, study.RunCount);

        static bool IsQuietNight(JsonNode line) => $"{line["outcome"]}" == "unchanged";
    }

    [Fact]
    public async Task A_backtests_origins_are_jobs_that_give_the_scores_of_one_machine()
    {
        using var study = TinyReleases.Study();
        study.Schedule(ScheduledStudy.Distant.Replace("}", """, "Command": "backtest"}"""));
        await using (RunningScheduler first = Node(study, "--now"), second = Node(study))
        {
            await await Task.WhenAny(first.Until("run_succeeded"), second.Until("run_succeeded"));
            var parts = first.Events("step_ended").Concat(second.Events("step_ended")).Field("part").Where(part => part.Length > 0);
            Assert.Equal(["2020-04-10", "2020-04-17"], parts.Distinct().Order(StringComparer.Ordinal));
        }

        Assert.Equal(["published"], study.Outcomes("backtest"));
        var scores = File.ReadAllText(study.Output("backtest/scores.csv"));
        Directory.Delete(study.Output(""), recursive: true);
        study.Backtest().Expect(0);
        Assert.Equal(File.ReadAllText(study.Output("backtest/scores.csv")), scores);
    }

    [Fact]
    public async Task Parts_that_the_first_release_left_waiting_or_half_sampled_are_finished_and_published()
    {
        using var study = new TinyStudy();
        study.Restore("StoppedScheduler/cluster");
        Execute(File.ReadAllText(study.Folder.File("store.sql")), Connection);
        study.Schedule(ScheduledStudy.Distant, $"\"Postgres\": \"{Connection}\"");
        await using var node = RunningScheduler.At("2031-01-01 12:00", study.Folder.Path);
        await node.Until("run_succeeded");
        Assert.Equal(["fast"], node.Events("recovering").Field("part"));
        Assert.Contains("slow", node.Events("step_ended").Field("part"));
        Assert.Empty(node.Events("run_started"));
        Assert.Equal(["published"], study.Outcomes());
    }

    public void Dispose() => Execute($"DROP DATABASE {_database} WITH (FORCE)");

    private static TinyStudy FourVariants(string schedule)
    {
        var study = new TinyStudy();
        study.Edit(
            TinyStudy.PipelineFile, "  fast:", "  faster: {parameters: {gamma: 0.22}}\n  slower: {parameters: {gamma: 0.13}}\n  fast:");
        study.Schedule(schedule);
        return study;
    }

    private RunningScheduler Node(TinyStudy study, params string[] options) => Node(study.Folder.Path, options);

    private RunningScheduler Node(string home, params string[] options) =>
        RunningScheduler.Spawn(home, options, ("EpiFlow__Postgres", Connection), ("EpiFlow__NodeTimeoutSeconds", "8"));

    private void Execute(string sql, string? connection = null)
    {
        using var server = NpgsqlDataSource.Create(connection ?? _server!);
        using var command = server.CreateCommand(sql);
        command.ExecuteNonQuery();
    }
}
