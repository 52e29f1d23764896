using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Models.Observations;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Pipelines.Stages.Observing;

/// <summary>Works out how complete a series' newest periods are, from how much earlier releases turned out to lack.</summary>
internal sealed class RecentPeriods(SeriesSettings settings, SourceData source, Remarks remarks)
{
    /// <summary>Each holiday in the week after a release's last period, when it is compiled, adds this share to what it lacks.</summary>
    private const double HolidayEffect = 0.5;
    private const int CompilingDays = WindowSettings.WeekDays;

    /// <summary>The uncertainty of what is lacking is at least this share of it, however well the earlier releases agree.</summary>
    private const double MinDoubt = 0.3;

    /// <summary>A period with a smaller final count is too noisy to learn a share from.</summary>
    private const double MinCount = 20;

    private const double MaxLacking = 0.9;

    private readonly CountTable _counts = source.Table.Counts();

    /// <summary>By a period's last day. Null means that the period is to be left out; a period that is not listed is complete.</summary>
    public Dictionary<DateOnly, Completeness?> Assess()
    {
        if (settings.Incomplete is not { } incomplete)
        {
            return [];
        }

        var ends = _counts.Periods.TakeLast(incomplete.Periods).Select(period => period.End).ToList();
        if (incomplete.Method == IncompleteMethod.Drop)
        {
            remarks.Notes.Add($"'{settings.Name}' was left out from {_counts.Text(ends[0])} on, as incomplete.");
            return ends.ToDictionary(end => end, _ => (Completeness?)null);
        }

        if (source.Table.Basis == Basis.Registrations)
        {
            return [];
        }

        // The older periods come first, because they are the yardstick for the newer ones.
        var found = new Dictionary<DateOnly, Completeness?>();
        foreach (var (index, end) in ends.Index())
        {
            found[end] = Estimate(lag: ends.Count - 1 - index, found);
        }

        return Remark(found, ends[^1]);
    }

    private Completeness? Estimate(int lag, Dictionary<DateOnly, Completeness?> found)
    {
        double[] lacking = [..
            from release in source.EarlierReleases
            let end = release.LastDate.AddDays(-lag * _counts.PeriodDays)
            let final = _counts.Ending(end)?.Sum / (found.GetValueOrDefault(end)?.Share ?? 1)
            where final >= MinCount && release.Totals.ElementAtOrDefault(lag) is not null
            select (1 - (release.Totals[lag]!.Value / final.Value)) / HolidayFactor(release.LastDate)];
        if (lacking.Length == 0)
        {
            return null;
        }

        var factor = HolidayFactor(_counts.Periods[^1].End);
        var typical = Math.Clamp(lacking.Median() * factor, 0, MaxLacking);
        var doubt = Math.Max(MinDoubt * typical, lacking.Length > 1 ? lacking.StandardDeviation() * factor : 0);
        return new(1 - typical, doubt / (1 - typical));
    }

    /// <summary>With nothing to go by, only the newest period is left out: it is the one that lacks the most.</summary>
    private Dictionary<DateOnly, Completeness?> Remark(Dictionary<DateOnly, Completeness?> found, DateOnly newest)
    {
        if (found[newest] is { } completeness)
        {
            remarks.Notes.Add($"Going by earlier releases, '{settings.Name}' for {_counts.Text(newest)} is about "
                + $"{Figures.Text(Math.Round(100 * completeness.Share))}% complete. The fit allows for that, "
                + "and forecasts are of final counts.");
        }
        else
        {
            remarks.Warnings.Add($"{source.Position}: no earlier release has enough counts to show how complete {_counts.Text(newest)} is, "
                + "so it was left out. Keep earlier releases in the input folder.");
        }

        return found.Where(entry => entry.Value is not null || entry.Key == newest).ToDictionary();
    }

    private double HolidayFactor(DateOnly lastDate) =>
        1 + (HolidayEffect * settings.Holidays.Count(day => day > lastDate && day <= lastDate.AddDays(CompilingDays)));
}
