using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest.Tables;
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
    private readonly CountChoices _choices = new(settings, name, region);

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
        counts = _choices.Exclude(counts, notes);
        var suspects = settings.Screening.Enabled ? Suspects(source, counts, previous) : [];
        findings.AddRange(suspects.Select(new FindingWriter(source, counts, region).Of));
        foreach (var suspect in suspects.Where(suspect => suspect.SetAside))
        {
            counts = counts.Without(counts.Periods[suspect.First].End, counts.Periods[suspect.Last].End, suspect.Group);
        }

        if (settings.Screening.Enabled)
        {
            source = source with { EarlierReleases = new ReportedShares(counts, source.EarlierReleases).WithoutMistakes() };
        }

        if (ReferenceEquals(counts, published))
        {
            return new ScreenedSource(source, findings, notes, LastUsable: null);
        }

        var lastUsable = counts.Periods.LastOrDefault(period => !period.IsEmpty)?.End;
        var isPadded = suspects.Exists(suspect => suspect.Kind == FindingKind.Padding);
        var data = WithCounts(source, published, counts, isPadded ? UnpaddedEnd(source, counts, lastUsable) : counts.Periods[^1].End);
        return new ScreenedSource(data, findings, notes, lastUsable < published.Periods[^1].End ? lastUsable : null);
    }

    /// <summary>A padded release truly ends with its last count, or one period after the previous release if that is later.</summary>
    private static DateOnly? UnpaddedEnd(SourceData source, CountTable counts, DateOnly? lastUsable) =>
        source.EarlierReleases is [var previous, ..] && previous.LastDate.AddDays(counts.PeriodDays) is var next && next > lastUsable
            ? next
            : lastUsable;

    /// <summary>The source cut at <paramref name="end"/>, but that a fixed window keeps all its periods, as missing.</summary>
    private SourceData WithCounts(SourceData source, CountTable published, CountTable screened, DateOnly? end)
    {
        var periods = published.Periods.TakeWhile(period => period.End <= end || period.End <= windowEnd)
            .Select(period => screened.Ending(period.End) ?? period.Without(group: null))
            .ToList();
        var kind = settings.Sources.First(each => each.Name == name).Kind;
        var table = source.Table.With(screened with { Periods = periods }, kind);
        return source with { Table = table, LastDate = periods.LastOrDefault()?.End };
    }

    private ReleaseFault? ReleaseFaultOf(SourceData source, CountTable counts, CountTable? previous) =>
        settings.Screening.Enabled && previous is not null && !_choices.Accepts(counts.Periods[^1].End, group: null)
            ? ReleaseComparison.Find(counts, previous, PreviousRelease.Older(source).ElementAtOrDefault(0))
            : null;

    private List<Suspect> Suspects(SourceData source, CountTable counts, CountTable? previous)
    {
        var dropped = _series.Select(series => series.Incomplete is { Method: IncompleteMethod.Drop } drop ? drop.Periods : 0);
        var screen = new CountScreen(counts, previous, new ReportedShares(counts, source.EarlierReleases))
        {
            DroppedPeriods = dropped.DefaultIfEmpty().Min(),
            MayRepeat = _series.Exists(series => series.Kind == SeriesKind.Level),
            IsAccepted = (date, group) => _choices.Accepts(date, group is { } index ? counts.Groups[index].Name : null),
        };
        return [.. screen.Find().Where(suspect => !(counts.Periods[suspect.First].End > windowEnd))];
    }
}
