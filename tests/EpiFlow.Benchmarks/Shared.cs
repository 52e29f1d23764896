using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace EpiFlow.Benchmarks;

/// <summary>The study's files beside the clone, and PyRoss's time for its likelihood, which is the unit of the targets.</summary>
internal static partial class Shared
{
    private static readonly Lazy<double?> PeerSeconds = new(TimePeer);

    public static string Folder { get; } = Path.GetFullPath("../shared");

    public static Study Study => new(Path.Combine(Folder, "reference", "england-wales"), "fumanelli-step", 7);

    /// <summary>Seconds for PyRoss's likelihood "within 0.01"; null where the Python named by <c>PYTHON</c> cannot import it.</summary>
    public static double? PyRoss => PeerSeconds.Value;

    private static double? TimePeer()
    {
        var python = Environment.GetEnvironmentVariable("PYTHON") ?? "python3";
        try
        {
            using var peer = Process.Start(
                new ProcessStartInfo(python, [Path.Combine(Folder, "peer", "time_pyross.py")]) { RedirectStandardOutput = true })!;
            return PeerLine().Match(peer.StandardOutput.ReadToEnd()) is { Success: true } line
                ? Tests.Support.Study.Number(line.Groups[1].Value) / 1000
                : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    [GeneratedRegex(@"within 0\.01.*: ([0-9.]+) ms")]
    private static partial Regex PeerLine();
}
