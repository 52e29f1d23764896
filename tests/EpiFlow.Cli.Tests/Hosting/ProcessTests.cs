using EpiFlow.Cli.Tests.Support;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Cli.Tests.Hosting;

/// <summary>What only a real process shows: its environment and its signals.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly TinyStudy _study = new();

    [Fact]
    public void An_environment_variable_overrides_the_settings_file()
    {
        _study.Folder.Write("appsettings.json", """{"EpiFlow": {"OutputFolder": "from-file"}}""");
        using var process = new ToolProcess(_study, ["run", "tiny", "--until", "ingest"], ("EPIFLOW__OUTPUTFOLDER", "from-variable"));
        process.Finish().Expect(0);
        Assert.True(Directory.Exists(_study.Folder.File("from-variable/tiny/checkpoints")));
    }

    [Fact]
    public void A_second_run_waits_for_the_first_and_a_request_to_terminate_cancels_it()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        using var first = FolderLock.TryTake(_study.Output(""));
        using var second = new ToolProcess(_study, ["run", "tiny"]);
        Assert.Contains("Waiting for it to end", second.Process.StandardError.ReadLine());
        second.Signal("TERM");
        Assert.StartsWith("Cancelled", second.Finish().Expect(130).Errors);
    }

    public void Dispose() => _study.Dispose();
}
