using System.Diagnostics;
using EpiFlow.Cli.Tests.Support;
using EpiFlow.Ingest;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Cli.Tests.Keeping;

public sealed class FaultTests : IDisposable
{
    private readonly TinyStudy _study = new();

    [Theory]
    [InlineData("ingest", "ingest")]
    [InlineData("fit/slow", "fit slow")]
    [InlineData("sample/fast", "sample fast")]
    public void A_corrupt_checkpoint_is_named_and_recomputed_and_nothing_else_is(string folder, string step)
    {
        _study.Run().Expect(0);
        var path = Assert.Single(_study.Find($"checkpoints/{folder}", "*"));
        var (published, bytes) = (_study.CurrentRun, File.ReadAllBytes(path));
        bytes[^20] ^= 1;
        foreach (var damaged in new[] { bytes, bytes[..100], new byte[bytes.Length], [] })
        {
            File.WriteAllBytes(path, damaged);
            var run = _study.Run().Expect(0);
            Assert.Equal([step], run.Ran);
            Assert.Contains("its checkpoint is damaged", run.Errors);
        }

        Assert.Equal(published, _study.CurrentRun);
    }

    [Fact]
    public void A_damaged_pointer_is_restored_before_an_experiment_can_take_the_current_runs_place()
    {
        _study.Run().Expect(0);
        var published = _study.CurrentRun;
        File.WriteAllText(_study.Output("current.json"), "{\"form");
        Assert.Contains("missing or damaged", _study.Run("--variant", "fast").Expect(0).Errors);
        Assert.Equal(published, _study.CurrentRun);
    }

    [Fact]
    public void A_file_that_is_replaced_between_hashing_and_reading_is_not_stored_under_the_old_hash()
    {
        var pipeline = Pipeline.Load(new(_study.Folder.File(TinyStudy.PipelineFile), IsShipped: false), new());
        var workspace = new Workspace(pipeline, _study.Folder.File("input/tiny"), _study.Output(""));
        var ingest = new DataSteps(workspace).Ingest;
        ingest.Load();
        _study.Edit(TinyStudy.DeathsFile, ",1464", ",1470");
        Assert.Contains("changed while", Assert.Throws<InputException>(() => ingest.Compute(workspace.ExecutionOf("ingest"))).Message);
    }

    [Fact]
    public void A_disk_that_fills_at_any_point_leaves_earlier_results_whole()
    {
        using var roomy = new TinyStudy();
        var disk = Directory.CreateDirectory(_study.Folder.File("output")).FullName;
        Assert.SkipUnless(
            OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess && Succeeds("mount -t tmpfs -o size=8m tmpfs", disk),
            "Needs the right to mount a small file system.");
        try
        {
            foreach (var study in new[] { _study, roomy })
            {
                study.Run().Expect(0);
                study.UseSeed(2);
            }

            var (filler, failures) = (Path.Combine(disk, "filler"), 0);
            File.WriteAllBytes(filler, new byte[new DriveInfo(disk).AvailableFreeSpace]);
            for (var run = _study.Run(); run.Code != 0 || run.Errors.Contains("brought up to date"); run = _study.Run(), failures++)
            {
                Assert.Contains("No space left", run.Expect(run.Code == 0 ? 0 : 1).Errors);
                _study.AssertWhole();
                using var shrinking = File.OpenWrite(filler);
                shrinking.SetLength(shrinking.Length - (32 << 10));
            }

            roomy.Run().Expect(0);
            Assert.Equal(roomy.Numbers(), _study.Numbers());
            Assert.Equal((2, true), (_study.RunCount, failures > 5));
        }
        finally
        {
            Assert.True(Succeeds("umount", disk));
        }
    }

    [Fact]
    public void Two_runs_started_together_publish_once()
    {
        var gate = FolderLock.TryTake(_study.Output(""))!;
        using ToolProcess first = new(_study, ["run", "tiny"]), second = new(_study, ["run", "tiny"]);
        Assert.All([first, second], run => Assert.Contains("Waiting", run.Process.StandardError.ReadLine()));
        gate.Dispose();
        Assert.Equal([0, 11], new[] { first, second }.Select(run => run.Finish().Expect(0).Ran.Count).Order());
        Assert.Equal(1, _study.RunCount);
        _study.AssertWhole();
    }

    [Theory]
    [InlineData("TERM", 130)]
    [InlineData("KILL", 137)]
    public void A_signal_stops_sampling_with_its_work_saved_and_the_lock_free(string signal, int code)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        _study.Run().Expect(0);
        string[] endless = ["--set", "sample.min_ess=100000000", "--set", "sample.max_draws=10000000"];
        using var watcher = new FileSystemWatcher(_study.Output("checkpoints/sample/fast"));
        var saved = new TaskCompletionSource();
        watcher.Renamed += (_, _) => saved.TrySetResult();
        watcher.EnableRaisingEvents = true;
        using var run = new ToolProcess(_study, ["run", "tiny", "--threads", "2", .. endless]);
        var cancellation = TestContext.Current.CancellationToken;
        WaitForEither(saved.Task, run.Process.WaitForExitAsync(cancellation));
        Assert.Null(FolderLock.TryTake(_study.Output("")));

        run.Signal(signal);
        run.Finish().Expect(code);
        Assert.Contains("resumes from its last save", _study.Unfresh(endless)["sample fast"]);
        Assert.DoesNotContain("Waiting", _study.Run().Expect(0).Errors);
        _study.AssertWhole();
    }

    [Fact]
    public void A_run_says_so_where_files_cannot_be_locked()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows always locks.");
        using var run = new ToolProcess(_study, ["run", "tiny", "--until", "ingest"], ("DOTNET_SYSTEM_IO_DISABLEFILELOCKING", "1"));
        Assert.Contains("nothing keeps two runs apart", run.Finish().Expect(0).Errors);
    }

    public void Dispose() => _study.Dispose();

    private static void WaitForEither(Task first, Task second) => Task.WaitAny(first, second);

    private static bool Succeeds(string command, string path)
    {
        using var process = Process.Start("sh", ["-c", $"{command} \"$0\" 2>/dev/null", path]);
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
