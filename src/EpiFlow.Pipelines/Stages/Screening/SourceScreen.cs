using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Models;
using EpiFlow.Models.Observations;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;

namespace EpiFlow.Pipelines.Stages.Screening;

/// <summary>A source with its bad counts missing.</summary>
/// <param name="Notes">What was excluded by hand, in sentences.</param>
/// <param name="LastUsable">Where the newest periods were removed, the last day of the newest that was not; otherwise null.</param>
internal sealed record ScreenedSource(
    SourceData Data, IReadOnlyList<DataFinding> Findings, IReadOnlyList<string> Notes, DateOnly? LastUsable);

/// <summary>Screens one source of one region: first the release as a whole, and then its counts.</summary>
/// <param name="windowEnd">The last day of a window of fixed length. Later counts cannot affect the fit, and are left alone.</param>
internal sealed class SourceScreen(DataSettings settings, string name, string? region, DateOnly? windowEnd)
{
    private readonly List<SeriesSettings> _series = [.. settings.Observations.Where(series => series.Source == name)];
    private readonly List<CountChoice> _accepted = [.. settings.Screening.Accept.Where(choice => choice.Concerns(name, region))];
    private readonly List<CountChoice> _excluded = [.. settings.Screening.Exclude.Where(choice => choice.Concerns(name, region))];

    public ScreenedSource Screen(SourceData source)
    {
        if (source.Problem is not null || source.Table.Counts() is not { Periods.Count: > 0 } published)
        {
            return new ScreenedSource(source, [], [], LastUsable: null);
        }

        List<DataFinding> findings = [];
        var counts = published;
        var previous = PreviousRelease.Of(source, published);
        if (ReleaseFaultOf(source, published, previous) is { } fault)
        {
            findings.Add(new FindingWriter(source, published, region).Of(fault));
            if (fault.SetAside)
            {
                counts = previous!;
                previous = null;
                source = source with { Revisions = [], EarlierReleases = PreviousRelease.Older(source) };
            }
        }

        List<string> notes = [];
        var chosen = Exclude(counts, notes);
        var suspects = Suspects(source, chosen, previous);
        var writer = new FindingWriter(source, chosen, region);
        findings.AddRange(suspects.Select(writer.Of));
        var screened = suspects.Where(suspect => suspect.SetAside).Aggregate(chosen, (table, suspect) =>
            Blank(table, period => period >= chosen.Periods[suspect.First].End && period <= chosen.Periods[suspect.Last].End, suspect.Group));
        if (settings.Screening.Enabled)
        {
            source = source with { EarlierReleases = new ReportedShares(screened, source.EarlierReleases).WithoutMistakes() };
        }

        if (ReferenceEquals(screened, published))
        {
            return new ScreenedSource(source, findings, notes, LastUsable: null);
        }

        var lastUsable = screened.Periods.LastOrDefault(period => !period.IsEmpty)?.End;
        var end = suspects.Any(suspect => suspect.Kind == FindingKind.Padding) ? PaddedEnd(source, screened, lastUsable) : counts.Periods[^1].End;
        var kept = published.Periods.TakeWhile(period => period.End <= end || period.End <= windowEnd)
            .Select(period => screened.Ending(period.End) ?? Blank(period, group: null));
        var kind = settings.Sources.First(each => each.Name == name).Kind;
        var table = screened with { Periods = [.. kept] };
        var data = source with { Table = source.Table.With(table, kind), LastDate = table.Periods.LastOrDefault()?.End };
        return new ScreenedSource(data, findings, notes, lastUsable < published.Periods[^1].End ? lastUsable : null);
    }

    /// <summary>Padding is not a part of the release, which truly ends with its last count or a period after the previous release.</summary>
    private static DateOnly? PaddedEnd(SourceData source, CountTable counts, DateOnly? lastUsable) =>
        source.EarlierReleases is [var previous, ..] && previous.LastDate.AddDays(counts.PeriodDays) is var next && next > lastUsable
            ? next
            : lastUsable;

    private static CountTable Blank(CountTable counts, Func<DateOnly, bool> covers, int? group) =>
        counts with { Periods = [.. counts.Periods.Select(period => covers(period.End) ? Blank(period, group) : period)] };

    /// <summary>The file's own total goes too, since it would prove the missing count.</summary>
    private static PeriodCounts Blank(PeriodCounts period, int? group) =>
        new(period.End, [.. period.Values.Select((value, index) => group is null || group == index ? null : value)]);

    /// <summary>The index of the group that a choice names; null where it names none.</summary>
    private static int? GroupOf(CountChoice choice, CountTable counts)
    {
        var names = counts.Groups.Select(group => group.Name).ToList();
        return choice.Group is not { } given ? null
            : names.IndexOf(given) is >= 0 and var index ? index
            : throw new PipelineException(choice.Position, $"the source has no group '{given}'. {Spelling.Suggest(given, names)}");
    }

    private ReleaseFault? ReleaseFaultOf(SourceData source, CountTable counts, CountTable? previous) =>
        settings.Screening.Enabled && previous is not null && !_accepted.Exists(choice => choice.Covers(counts.Periods[^1].End))
            ? ReleaseComparison.Find(counts, previous, PreviousRelease.Older(source).ElementAtOrDefault(0))
            : null;

    private List<Suspect> Suspects(SourceData source, CountTable counts, CountTable? previous)
    {
        if (!settings.Screening.Enabled)
        {
            return [];
        }

        var screen = new CountScreen(counts, previous, new ReportedShares(counts, source.EarlierReleases))
        {
            DroppedPeriods = _series.Min(series => series.Incomplete is { Method: IncompleteMethod.Drop } drop ? drop.Periods : (int?)0) ?? 0,
            MayRepeat = _series.Exists(series => series.Kind == SeriesKind.Level),
            IsAccepted = (date, group) => _accepted.Exists(choice =>
                choice.Covers(date) && (choice.Group is null || GroupOf(choice, counts) == group)),
        };
        return [.. screen.Find().Where(suspect => !(counts.Periods[suspect.First].End > windowEnd))];
    }

    /// <summary>A date outside the data is passed over, since a backtest's earlier releases do not reach it.</summary>
    private CountTable Exclude(CountTable counts, List<string> notes)
    {
        foreach (var choice in _accepted.Concat(_excluded).Where(choice => choice.Source == name || settings.Observations.Count == 1))
        {
            var isInside = choice.First >= counts.Periods[0].End && choice.Last <= counts.Periods[^1].End;
            if (isInside && _series.Count > 0 && !counts.Periods.Any(period => choice.Covers(period.End)))
            {
                var next = counts.Periods.First(period => period.End > choice.Last).End;
                throw new PipelineException(
                    choice.Position, $"no period of '{name}' ends on {counts.Text(choice.First)}. Give a last day, such as {counts.Text(next)}.");
            }
        }

        foreach (var choice in _excluded.Where(choice => counts.Periods.Any(period => choice.Covers(period.End))))
        {
            var dates = choice.First == choice.Last ? $"for {counts.Text(choice.First)}" : $"from {counts.Text(choice.First)} to {counts.Text(choice.Last)}";
            notes.Add($"'screening.exclude' left out '{name}'{(choice.Group is null ? "" : $" of {choice.Group}")} {dates}.");
            counts = Blank(counts, choice.Covers, GroupOf(choice, counts));
        }

        return counts;
    }
}
