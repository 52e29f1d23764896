using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Pipelines.Stages.Screening;

/// <summary>
/// Judges the counts that a release brings: its new periods, and older ones that it changes by a large factor. A count that the
/// previous release gave too is confirmed. With no previous release, the periods before the newest are taken as confirmed by it.
/// </summary>
internal sealed class CountScreen
{
    /// <summary>With no previous release, an outlier in this many periods before the newest is kept with a caution.</summary>
    private const int CautionPeriods = 3;

    /// <summary>Daily zeros may begin with a weekend, so up to this many of a run are judged.</summary>
    private const int JudgedZeros = 3;

    private readonly CountTable _counts;
    private readonly CountTable? _previous;
    private readonly ReportedShares _shares;
    private readonly JudgedSeries _total;
    private readonly JudgedSeries[] _groups;

    public CountScreen(CountTable counts, CountTable? previous, ReportedShares shares)
    {
        _counts = counts;
        _previous = previous;
        _shares = shares;
        _total = new JudgedSeries(counts, group: null);
        _groups = counts.Groups.Count == 1 ? [_total] : [.. counts.Groups.Select((_, group) => new JudgedSeries(counts, group))];
    }

    /// <summary>The newest periods that the fit leaves out anyway, as incomplete.</summary>
    public int DroppedPeriods { get; init; }

    /// <summary>A level, such as the beds in use, can truly stay the same.</summary>
    public bool MayRepeat { get; init; }

    /// <summary>Whether the count of a period, in one group or with null in all, has been accepted by hand.</summary>
    public Func<DateOnly, int?, bool> IsAccepted { get; init; } = (_, _) => false;

    /// <summary>What looks wrong, in order of date.</summary>
    public IReadOnlyList<Suspect> Find()
    {
        var newest = _counts.Periods.Count - 1;
        while (newest >= 0 && _counts.Periods[newest].IsEmpty)
        {
            newest--;
        }

        List<Suspect> suspects = [];
        if (Padding(newest) is { } padding)
        {
            Add(padding, suspects);
            newest = padding.First - 1;
        }

        var last = newest - DroppedPeriods;
        if (!MayRepeat && last >= 0 && !IsConfirmed(last, newest) && new RepeatScreen(_counts, _previous, _groups).Find(last) is { } repeat)
        {
            Add(repeat, suspects);
        }

        for (var period = 0; period <= last; period++)
        {
            foreach (var outlier in Outliers(period, last, newest))
            {
                Add(outlier, suspects);
            }
        }

        return [.. suspects.OrderBy(suspect => suspect.First)];
    }

    private static Suspect Outlier(JudgedSeries series, int period, Deviation deviation, bool setAside) =>
        new(deviation.LogRatio > 0 ? FindingKind.Jump : FindingKind.Collapse, period, setAside)
        {
            Group = series.Group,
            Expected = deviation.Expected * series.Unit,
        };

    /// <summary>Counts that are set aside are blanked, so that they do not spoil the prediction of the next.</summary>
    private void Add(Suspect suspect, List<Suspect> suspects)
    {
        if (IsAccepted(_counts.Periods[suspect.First].End, suspect.Group))
        {
            return;
        }

        suspects.Add(suspect);
        for (var period = suspect.First; suspect.SetAside && period <= suspect.Last; period++)
        {
            _total.Blank(period);
            foreach (var group in _groups.Where(group => suspect.Group is null || group.Group == suspect.Group))
            {
                group.Blank(period);
            }
        }
    }

    /// <summary>More zeros never confirm a run of zeros, since a feed that has died sends them for ever.</summary>
    private Suspect? Padding(int newest)
    {
        var first = newest + 1;
        while (first > 0 && _counts.Periods[first - 1].Values.All(value => value is null or 0))
        {
            first--;
        }

        if (newest - first < Math.Max(1, DroppedPeriods) || IsAccepted(_counts.Periods[first].End, null))
        {
            return null;
        }

        var totals = _counts.Periods.Select((period, index) => new PeriodCounts(period.End, [index < first ? period.Values.Sum() : null]));
        var series = new JudgedSeries(_counts with { Periods = [.. totals] }, group: 0);
        var collapse = Enumerable.Range(first, Math.Min(JudgedZeros, newest - first + 1))
            .Select(period => series.Assess(period, count: 0, completeness: 1))
            .FirstOrDefault(deviation => deviation?.IsExtreme == true);
        return collapse is { } found
            ? new Suspect(FindingKind.Padding, first, SetAside: true) { Last = newest, Expected = found.Expected * series.Unit }
            : null;
    }

    private bool IsConfirmed(int period, int newest) =>
        _previous is null
            ? period < newest - DroppedPeriods
            : _previous.Periods.ElementAtOrDefault(period) is { IsEmpty: false } && !IsMuchRevised(period);

    private bool IsMuchRevised(int period)
    {
        var now = _counts.Periods[period];
        var before = _previous!.Periods[period];
        return !ReferenceEquals(now, before) && now.Values.Zip(before.Values).Append((now.Sum, before.Sum)).Any(pair =>
            pair is ({ } count, >= 0 and var earlier)
            && new Deviation(count / _total.Unit, earlier / _total.Unit, Sd: 0).Differs(Deviation.SurprisingFactor));
    }

    private List<Suspect> Outliers(int period, int last, int newest)
    {
        var isConfirmed = IsConfirmed(period, newest);
        if (isConfirmed && (_previous is not null || period < last - CautionPeriods))
        {
            return [];
        }

        var completeness = _shares.Typical(newest - period) / _shares.Typical(newest - period + 1);
        var total = _total.Assess(period, completeness);
        if (total is { IsExtreme: true } extreme)
        {
            var isNewLevel = period < last && _total.IsContinued(period, extreme);
            return period < last - CautionPeriods && isNewLevel ? [] : [Outlier(_total, period, extreme, !isConfirmed && !isNewLevel)];
        }

        if (period < last && (isConfirmed || period >= _previous!.Periods.Count))
        {
            return [];
        }

        var groups = GroupOutliers(period, last, completeness);
        return groups.Count == 0 && period == last && total is { IsSurprising: true } surprising
            ? [Outlier(_total, period, surprising, setAside: false)]
            : groups;
    }

    /// <summary>
    /// One group's count can be mistyped or cut short. Where most of the period's counts are out, the whole of it is wrong.
    /// </summary>
    private List<Suspect> GroupOutliers(int period, int last, double completeness)
    {
        List<Suspect> outliers = [];
        var expected = 0.0;
        foreach (var group in _groups.Where(group => group.Group is not null))
        {
            if (group.Assess(period, completeness) is { } deviation)
            {
                expected += deviation.Expected * group.Unit;
                if (deviation.IsExtreme && !(period < last && group.IsContinued(period, deviation)))
                {
                    outliers.Add(Outlier(group, period, deviation, setAside: true));
                }
            }
        }

        return outliers.Count > 1 && outliers.Sum(outlier => outlier.Expected) > expected / 2
            ? [outliers[0] with { Group = null, Expected = expected }]
            : outliers;
    }
}
