using static System.FormattableString;

namespace EpiFlow.Cli.Display;

/// <summary>Times a step, and estimates the time left from its pace since its first report, which allows for a resumed start.</summary>
internal sealed class ProgressClock(TimeProvider time)
{
    /// <summary>The share of the work that gives a pace to go by.</summary>
    private const double MinProgress = 0.01;

    private readonly long _started = time.GetTimestamp();
    private (TimeSpan At, double Share)? _first;

    public TimeSpan Elapsed => time.GetElapsedTime(_started);

    public static string InWords(TimeSpan span) => span.TotalSeconds switch
    {
        < 9.95 => Invariant($"{span.TotalSeconds:F1} s"),
        < 90 => Invariant($"{span.TotalSeconds:F0} s"),
        < 90 * 60 => Invariant($"{span.TotalMinutes:F0} min"),
        _ => Invariant($"{span.TotalHours:F1} h"),
    };

    /// <summary>The time left in words; empty until there is a pace to go by.</summary>
    public string Remaining(double share)
    {
        var now = Elapsed;
        var (since, from) = _first ??= (now, share);
        if (share - from is not >= MinProgress || share >= 1)
        {
            return "";
        }

        var left = TimeSpan.FromSeconds(Math.Ceiling((now - since).TotalSeconds * (1 - share) / (share - from)));
        return $"about {InWords(left).Replace(".0", "", StringComparison.Ordinal)} left";
    }
}
