using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Keeping;

public sealed class KillTests : IDisposable
{
    private const int Kills = 50;

    private readonly TinyStudy _study = new();
    private readonly TinyStudy _undisturbed = new();

    /// <summary>
    /// A moment is a number of changes to the output folder and a pause after the last, so that kills fall among the writes
    /// however fast the machine is. Each run carries on from the last; once one has published, the next has a new seed to fit.
    /// </summary>
    [Fact]
    public void Fifty_kills_at_random_moments_leave_the_current_run_whole_and_the_numbers_unchanged()
    {
        var random = new Random(7);
        _study.Edit(TinyStudy.PipelineFile, "format: 1", "format: 1\nkeep: {runs: 2, checkpoints: 1}");
        _study.Run().Expect(0);
        _undisturbed.Run().Expect(0);
        var killed = 0;
        for (var seed = 2; killed < Kills; seed++)
        {
            Assert.True(seed < 2 * Kills, "Runs end before they can be killed.");
            var before = _study.CurrentRun;
            _study.UseSeed(seed);
            while (killed < Kills && _study.CurrentRun == before)
            {
                killed += KillAfter(changes: random.Next(1, 30), TimeSpan.FromMilliseconds(random.Next(2) * random.Next(100))) ? 1 : 0;
                _study.AssertWhole();
            }

            _study.Run("--threads", "2").Expect(0);
            _undisturbed.UseSeed(seed);
            _undisturbed.Run("--threads", "1").Expect(0);
            Assert.Equal(_undisturbed.Numbers(), _study.Numbers());
            Assert.Empty(_study.Find("", "*.unfinished"));
        }
    }

    public void Dispose()
    {
        _study.Dispose();
        _undisturbed.Dispose();
    }

    /// <returns>False if the run ended first.</returns>
    private bool KillAfter(int changes, TimeSpan pause)
    {
        var moment = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var watcher = new FileSystemWatcher(_study.Output("")) { IncludeSubdirectories = true };
        watcher.Created += Count;
        watcher.Renamed += Count;
        watcher.Deleted += Count;
        watcher.EnableRaisingEvents = true;
        using var run = new ToolProcess(_study, ["run", "tiny", "--threads", "3"]);
        Task.WaitAny(moment.Task, run.Process.WaitForExitAsync());
        run.Process.WaitForExit(pause);
        run.Process.Kill();
        var end = run.Finish();
        Assert.True(end.Code is 0 or 137 or -1, end.Errors);
        return end.Code != 0;

        void Count(object sender, FileSystemEventArgs change)
        {
            if (Interlocked.Decrement(ref changes) == 0)
            {
                moment.SetResult();
            }
        }
    }
}
