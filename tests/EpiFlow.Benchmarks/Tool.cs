using System.Diagnostics;

namespace EpiFlow.Benchmarks;

/// <summary>Runs the <c>epiflow</c> command as a user would, start-up included.</summary>
internal static class Tool
{
    public static string Location { get; } = Path.Combine(AppContext.BaseDirectory, "epiflow.dll");

    /// <summary>The seconds from start to exit, and the most memory that the process held.</summary>
    public static (double Seconds, double Megabytes) Run(string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo("dotnet", [Location, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var (_, errors) = (process.StandardOutput.BaseStream.CopyToAsync(Stream.Null), process.StandardError.ReadToEndAsync());
        var peak = 0L;
        do
        {
            peak = Math.Max(peak, PeakBytes(process));
        }
        while (!process.WaitForExit(25));

        return process.ExitCode == 0 ? (clock.Elapsed.TotalSeconds, peak / 1e6) : throw new InvalidOperationException(errors.Result);
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just exited.
            return 0;
        }
    }
}
