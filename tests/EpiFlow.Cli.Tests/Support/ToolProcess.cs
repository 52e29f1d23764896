using System.Diagnostics;

namespace EpiFlow.Cli.Tests.Support;

/// <summary>The tool in a process of its own, which ends with the test at the latest.</summary>
internal sealed class ToolProcess : IDisposable
{
    public ToolProcess(TinyStudy study, string[] arguments, params (string Name, string Value)[] variables)
        : this(study.Folder.Path, arguments, variables)
    {
    }

    public ToolProcess(string home, string[] arguments, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(CommandLine).Assembly.Location, .. arguments])
        {
            WorkingDirectory = home,
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // A killed runtime would leave its diagnostic pipes in the temporary folder.
            Environment = { ["DOTNET_EnableDiagnostics"] = "0" },
        };
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        Process = Process.Start(start)!;
    }

    public Process Process { get; }

    public void Signal(string name)
    {
        using var signal = Process.Start("sh", ["-c", $"kill -{name} {Process.Id}"]);
        signal.WaitForExit();
    }

    public Invocation Finish()
    {
        var (errors, output) = (Process.StandardError.ReadToEnd(), Process.StandardOutput.ReadToEnd());
        Process.WaitForExit();
        return new(Process.ExitCode, output, errors);
    }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
    }
}
