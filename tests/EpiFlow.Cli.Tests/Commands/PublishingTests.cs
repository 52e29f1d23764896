using System.Text.Json.Nodes;
using ClosedXML.Excel;
using EpiFlow.Cli.Tests.Support;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Cli.Tests.Commands;

/// <summary>Which run is current, and what people find in the output folder.</summary>
public sealed class PublishingTests : IDisposable
{
    private readonly TinyStudy _study = new();

    [Fact]
    public void A_run_publishes_every_file_and_ends_with_the_workbook()
    {
        var run = _study.Run().Expect(0);
        Assert.EndsWith($"Workbook: {Path.GetFullPath(_study.Output("latest/report.xlsx"))}", run.Output.TrimEnd());
        string[] tables = ["observations", "fit", "parameters", "evidence", "forecast", "nowcast", "draws-fast", "draws-slow"];
        Assert.All(tables, table => Assert.NotEmpty(CsvRows.Read(_study.Output($"latest/{table}.csv"))));
        var manifest = JsonNode.Parse(File.ReadAllText(_study.Output("latest/run.json")))!;
        Assert.Equal(("5", "bridge"), ($"{manifest["settings"]!["window.periods"]}", $"{manifest["settings"]!["evidence.method"]}"));
        Assert.Equal(FileHashes.Under(_study.Folder.File("input/tiny"))["deaths.csv"], $"{manifest["inputs"]![0]!["sha256"]}");
        Assert.Equal(11, manifest["stages"]!.AsArray().Count);
        using var workbook = new XLWorkbook(_study.Output("latest/report.xlsx"));
        Assert.Single(workbook.Worksheet("Notes").CellsUsed(), cell => cell.GetString().Contains("read from deaths.csv. "));
    }

    [Fact]
    public void An_experiment_becomes_current_only_when_promoted_or_first()
    {
        _study.Run("--variant", "fast").Expect(0);
        var first = _study.CurrentRun;
        Assert.NotNull(first);

        Assert.Contains("kept as an experiment", _study.Run("--set", "forecast.periods=1").Expect(0).Output);
        Assert.Empty(_study.Run("--set", "forecast.periods=1").Expect(0).Ran);
        Assert.Equal((first, 2), (_study.CurrentRun, _study.RunCount));

        _study.Run("--set", "forecast.periods=1", "--promote").Expect(0);
        Assert.NotEqual(first, _study.CurrentRun);
        Assert.Equal(2, _study.RunCount);
        Assert.Contains("draws-slow.csv", _study.Numbers().Keys);
    }

    [Fact]
    public void A_run_that_does_not_converge_is_kept_but_never_current()
    {
        _study.Edit(TinyStudy.PipelineFile, "min_ess: 100", "min_ess: 5000, max_draws: 40");
        Assert.Contains("fast, slow did not converge", _study.Run("--promote").Expect(4).Errors);
        Assert.Empty(_study.Run().Expect(4).Ran);
        Assert.Equal((null, 1), (_study.CurrentRun, _study.RunCount));
        Assert.False(Directory.Exists(_study.Output("latest")));
    }

    [Theory]
    [InlineData("status")]
    [InlineData("run")]
    public void The_next_command_repairs_latest(string command)
    {
        _study.Run().Expect(0);
        var whole = _study.Numbers();
        File.Delete(_study.Output("latest/fit.csv"));
        File.WriteAllText(_study.Output("latest/forecast.csv"), "half");
        Assert.Empty(_study.Invoke([command, "tiny"]).Expect(0).Ran);
        Assert.Equal(whole, _study.Numbers());
    }

    [Fact]
    public void A_crash_before_the_pointer_moved_does_not_publish_the_run_twice()
    {
        _study.Run().Expect(0);
        var published = _study.CurrentRun;
        File.Delete(_study.Output("current.json"));
        var leftover = _study.Folder.Write("output/tiny/run.abc.unfinished/fit.csv", "half");
        _study.Run().Expect(0);
        Assert.Equal((published, 1, false), (_study.CurrentRun, _study.RunCount, File.Exists(leftover)));
    }

    [Fact]
    public void A_half_written_history_is_cleared_by_the_next_run()
    {
        var leftover = _study.Folder.Write("output/tiny/history/run.json.abc.unfinished", "half");
        _study.Run().Expect(0);
        Assert.False(File.Exists(leftover));
    }

    [Fact]
    public void A_current_run_that_lost_a_file_is_published_again()
    {
        _study.Run().Expect(0);
        File.Delete(_study.Output($"runs/{_study.CurrentRun}/fit.csv"));
        Assert.Equal(["publish"], _study.Run().Expect(0).Ran);
        Assert.True(File.Exists(_study.Output($"runs/{_study.CurrentRun}/fit.csv")));
    }

    [Fact]
    public void Status_and_a_dry_run_write_nothing()
    {
        Assert.Equal(11, _study.Unfresh().Values.Count(state => state.StartsWith("missing", StringComparison.Ordinal)));
        _study.Run("--dry-run").Expect(0);
        Assert.False(Directory.Exists(_study.Folder.File("output")));
    }

    [Fact]
    public void The_numbers_depend_on_the_seed_but_not_on_threads_or_on_which_variant_ran_first()
    {
        using var other = new TinyStudy();
        _study.Run("--threads", "1").Expect(0);
        other.Run("--threads", "3", "--variant", "slow", "--until", "forecast").Expect(0);
        other.Run("--threads", "2").Expect(0);
        Assert.Equal(_study.Numbers(), other.Numbers());
        other.Run("--seed", "2", "--promote").Expect(0);
        Assert.NotEqual(_study.Numbers()["draws-fast.csv"], other.Numbers()["draws-fast.csv"]);
    }

    [Fact]
    public void Sampling_that_is_cancelled_resumes_and_ends_with_the_same_numbers()
    {
        using var uninterrupted = new TinyStudy();
        uninterrupted.Run("--set", "sample.min_ess=2000").Expect(0);

        using var cancellation = new CancellationTokenSource();
        var time = new WatchfulTime(() => Directory.Exists(_study.Output("checkpoints/sample/fast")), cancellation);
        string[] command = ["run", "tiny", "--set", "sample.min_ess=2000"];
        Invocation.Of(command, session => session with { Home = _study.Folder.Path, Time = time, Cancellation = cancellation.Token })
            .Expect(130);
        Assert.Contains("resumes from its last save", _study.Unfresh(command[2..])["sample fast"]);
        Assert.Null(_study.CurrentRun);

        Assert.Equal("sample fast", _study.Invoke(command).Expect(0).Ran[0]);
        Assert.Equal(uninterrupted.Numbers(), _study.Numbers());
        Assert.Empty(Directory.GetFiles(_study.Output("checkpoints"), "*.partial", SearchOption.AllDirectories));
    }

    public void Dispose() => _study.Dispose();

    /// <summary>Leaps a minute at every glance, so that every state is saved, and cancels once a condition holds.</summary>
    private sealed class WatchfulTime(Func<bool> condition, CancellationTokenSource cancellation) : TimeProvider
    {
        private long _now;

        public override long GetTimestamp()
        {
            if (condition())
            {
                cancellation.Cancel();
            }

            return Interlocked.Add(ref _now, 60 * TimestampFrequency);
        }
    }
}
