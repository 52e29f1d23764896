using EpiFlow.Cli.Hosting;

namespace EpiFlow.Cli.Display;

/// <summary>Shows a line for the first epidemic of a calibration, and then for each equal share of them.</summary>
internal sealed class CalibrationProgress(Session session)
{
    private const int Lines = 20;

    private readonly ProgressClock _clock = new(session.Time);
    private readonly Lock _gate = new();
    private int _shown = -1;

    public void Report(double share, string done)
    {
        lock (_gate)
        {
            var remaining = _clock.Remaining(share);
            var line = (int)(share * Lines);
            if (line > _shown)
            {
                _shown = line;
                session.Errors.WriteLine($"calibrate: {done}{(remaining.Length > 0 ? ", " : "")}{remaining}");
            }
        }
    }
}
