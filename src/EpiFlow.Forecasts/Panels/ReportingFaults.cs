namespace EpiFlow.Forecasts.Panels;

/// <summary>Clears a series of values that tell of its reporting and not of the epidemic. It judges each by earlier values alone.</summary>
internal static class ReportingFaults
{
    /// <summary>A zero is a missed report where at least this many were expected: by chance it would come once in 20,000 periods.</summary>
    private const double MinExpectedForMissedReport = 10;

    /// <summary>A value after missed reports is taken to include them when it is this many times the usual.</summary>
    private const double BacklogRatio = 1.5;

    /// <summary>A negative count or a missed report becomes unknown, and the backlog that follows is shared among its periods.</summary>
    public static double[] Clear(double[] counts)
    {
        double[] cleared = [.. counts];
        List<double> earlier = [];
        var missed = 0;
        for (var t = 0; t < counts.Length; t++)
        {
            if (!(counts[t] >= 0))
            {
                cleared[t] = double.NaN;
                continue;
            }

            var usual = earlier is [.., var a, var b, var c] ? Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c)) : 0;
            earlier.Add(counts[t]);
            if (counts[t] == 0 && usual >= MinExpectedForMissedReport)
            {
                cleared[t] = double.NaN;
                missed++;
                continue;
            }

            if (missed > 0 && counts[t] > BacklogRatio * earlier[^(missed + 2)])
            {
                cleared[t] /= missed + 1;
            }

            missed = 0;
        }

        return cleared;
    }
}
