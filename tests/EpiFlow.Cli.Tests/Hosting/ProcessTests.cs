using System.Diagnostics;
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
        using var process = Start(["run", "tiny", "--until", "ingest"], ("EPIFLOW__OUTPUTFOLDER", "from-variable"));
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        Assert.True(Directory.Exists(_study.Folder.File("from-variable/tiny/checkpoints")));
    }

    [Fact]
    public void A_second_run_waits_for_the_first_and_a_request_to_terminate_cancels_it()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        using var first = FolderLock.TryTake(_study.Output(""));
        using var second = Start(["run", "tiny"]);
        Assert.Contains("Waiting for it to end", second.StandardError.ReadLine());
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {second.Id}"]);
        Assert.StartsWith("Cancelled", second.StandardError.ReadToEnd());
        second.WaitForExit();
        Assert.Equal(130, second.ExitCode);
    }

    public void Dispose() => _study.Dispose();

    private Process Start(string[] arguments, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(CommandLine).Assembly.Location, .. arguments])
        {
            WorkingDirectory = _study.Folder.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        return Process.Start(start)!;
    }
}
