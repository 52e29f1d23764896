using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Keeping;

public sealed class PruningTests : IDisposable
{
    private readonly TinyStudy _study = new();

    public PruningTests() => _study.Edit(TinyStudy.PipelineFile, "  slow: {parameters: {gamma: 0.15}}\n", "");

    [Fact]
    public void The_newest_runs_and_the_checkpoints_used_last_stay()
    {
        Keep("runs: 3, checkpoints: 2");
        int[] seeds = [1, 2, 1, 3, 1];
        var runs = seeds.Select(seed => (Fitted: RunWith(seed).Ran.Contains("fit fast"), Id: _study.CurrentRun)).ToList();
        Assert.Equal([true, true, false, true, false], runs.Select(run => run.Fitted));
        Assert.Equal(runs[^3..].Select(run => run.Id), Directory.GetDirectories(_study.Output("runs")).Select(Path.GetFileName).Order());
        Assert.Equal(2, _study.Find("checkpoints/sample/fast", "*").Length);
        Assert.Empty(_study.Unfresh());
        _study.AssertWhole();
    }

    [Fact]
    public void Runs_that_do_not_converge_never_displace_the_current_one()
    {
        Keep("runs: 1");
        RunWith(1);
        var current = _study.CurrentRun;
        _study.Edit(TinyStudy.PipelineFile, "min_ess: 100", "min_ess: 5000, max_draws: 40");
        RunWith(2, code: 4);
        RunWith(3, code: 4);
        Assert.Equal((current, 2), (_study.CurrentRun, _study.RunCount));
        _study.AssertWhole();
    }

    [Fact]
    public void A_study_of_many_experiments_is_left_whole_until_it_is_old()
    {
        Keep("runs: 1, checkpoints: 1, experiments: 1");
        RunWith(1);
        string[] windows = ["window.periods=3", "window.periods=4", "window.periods=6"];
        Assert.All(windows, window => Assert.Contains("fit fast", _study.Run("--set", window).Expect(0).Ran));
        RunWith(1);
        Assert.All(windows, window => Assert.Empty(_study.Run("--set", window).Expect(0).Ran));

        _study.Time.Advance(TimeSpan.FromDays(14));
        Assert.Empty(RunWith(1).Ran);
        Assert.Equal((2, 2), (_study.RunCount, _study.Find("checkpoints/fit/fast", "*").Length));
        Assert.Empty(_study.Run("--set", windows[^1]).Expect(0).Ran);
    }

    [Fact]
    public void What_is_not_a_run_or_checkpoint_of_this_release_is_never_removed()
    {
        Keep("runs: 1, checkpoints: 1");
        string[] others =
        [
            _study.Folder.Write("output/tiny/runs/my-notes/notes.txt", "mine"),
            _study.Folder.Write("output/tiny/runs/20200101T000000Z-00000000/run.json", """{"format": 2}"""),
            _study.Folder.Write("output/tiny/checkpoints/fit/fast/a.checkpoint", "epiflow-checkpoint 2 a\n"),
            _study.Folder.Write("output/tiny/checkpoints/fit/fast/b.checkpoint", "epiflow-checkpoint 2 b\n"),
            _study.Folder.Write("output/tiny/backtest/checkpoints/fit/fast/a.checkpoint", ""),
            _study.Folder.Write("output/tiny/backtest/checkpoints/fit/fast/b.checkpoint", ""),
        ];
        RunWith(1);
        Assert.All(others, path => Assert.True(File.Exists(path), path));
    }

    [Theory]
    [InlineData("runs: 0", "1 or more")]
    [InlineData("runs: lots", "or 'all'")]
    [InlineData("run: 3", "unknown key 'run'")]
    public void A_mistaken_rule_is_refused(string rule, string words)
    {
        Keep(rule);
        Assert.Contains(words, _study.Run().Expect(2).Errors);
    }

    public void Dispose() => _study.Dispose();

    private void Keep(string rule) => _study.Edit(TinyStudy.PipelineFile, "format: 1", $"format: 1\nkeep: {{{rule}}}");

    private Invocation RunWith(int seed, int code = 0)
    {
        _study.UseSeed(seed);
        return _study.Run().Expect(code);
    }
}
