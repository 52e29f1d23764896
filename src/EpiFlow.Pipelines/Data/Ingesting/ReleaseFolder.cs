using EpiFlow.Ingest;
using EpiFlow.Ingest.Readers;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Data.Settings;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Data.Ingesting;

/// <summary>The releases of one source, ordered by the last period that each holds, since their names neither sort nor parse.</summary>
internal sealed class ReleaseFolder
{
    private const int RememberedReleases = 8;

    private readonly SourceSettings _source;
    private readonly string _folder;
    private readonly List<Edition> _newestFirst;
    private readonly List<InputException> _passedOver;

    public ReleaseFolder(SourceSettings source, string folder, CancellationToken cancellation)
    {
        (_source, _folder) = (source, folder);
        var results = SourceFiles.Of(_source, _folder).AsParallel().AsOrdered().WithCancellation(cancellation).Select(Read).ToList();
        _passedOver = [.. results.OfType<InputException>()];
        var basis = _source.Options.Basis ?? Basis.Occurrences;
        _newestFirst = [.. results.OfType<Edition>().OrderByDescending(each => each.Last).ThenBy(each => each.Table.Basis != basis)];

        // A damaged file may be the newest release, so only one that is sound and has no such table is passed over.
        if ((_passedOver.Find(error => !error.TableAbsent) ?? (_newestFirst.Count == 0 ? _passedOver[^1] : null)) is { } fault)
        {
            throw fault;
        }

        object Read(string path)
        {
            try
            {
                var table = SourceReader.Read(path, _source.Kind, _source.Options, cancellation);
                return new Edition(path, table, table.Counts());
            }
            catch (InputException error)
            {
                return error;
            }
        }
    }

    public IReadOnlyList<Release> Releases =>
        [.. _newestFirst.DistinctBy(each => each.Last).Reverse().Select(each => new Release(Name(each), each.Last))];

    /// <summary>
    /// The newest release that ends by a date, with earlier periods from older ones. A file on its own is cut at the date.
    /// </summary>
    public SourceData AsOf(DateOnly? asOf)
    {
        var known = _newestFirst is [var only] ? [only.Until(asOf)] : _newestFirst.FindAll(each => !(each.Last > asOf));
        if (known is not [{ Counts.Periods.Count: > 0 } newest, ..])
        {
            throw new InputException(
                _newestFirst[^1].Path, $"the source '{_source.Name}' has nothing that ends by {Figures.Text(asOf!.Value)}; "
                + $"its oldest release ends on {Figures.Text(_newestFirst[^1].Last)}. Give a later --as-of.");
        }

        var older = known.Skip(1).Where(each => each.Table.Basis == newest.Table.Basis).ToList();
        if (older.Find(each => each.Last == newest.Last && Revisions(each.Counts, newest.Counts).Any()) is { } rival)
        {
            throw new InputException(
                newest.Path, $"this and {Name(rival)} both end on {Figures.Text(newest.Last)} but differ. Remove one.");
        }

        var warnings =
            newest.Table.Warnings.Concat(_passedOver.Where(error => error.LastDateSeen > newest.Last && !(error.LastDateSeen > asOf))
            .Select(error => $"{error.Place} is newer than {Name(newest)} but was passed over: {error.Problem}")).ToList();
        var (counts, used) = Join(newest, older, warnings);
        var previous = older.Find(each => each.Last < newest.Last);
        var table = (newest.Table with { Warnings = warnings }).With(counts, _source.Kind);
        return new SourceData(
            _source.Name, SourceSettings.Word(_source.Kind), table, used.ConvertAll(path => SourceFiles.Describe(path, _folder)))
        {
            LastDate = newest.Last,
            PreviousFile = previous is null ? null : Name(previous),
            Revisions = previous is null ? [] : [.. Revisions(previous.Counts, newest.Counts)],
            EarlierReleases = [.. older.Where(each => each.Last < newest.Last).DistinctBy(each => each.Last)
                .Take(RememberedReleases).Select(each => each.Totals)],
        };
    }

    private static IEnumerable<Revision> Revisions(CountTable before, CountTable after) => InCommon(before, after) is var (then, now)
        ? now.Periods.Where(period => then.Ending(period.End) is not null).SelectMany(period => now.Groups.Select((group, index) =>
            new Revision(period.End, group.Name, then.Ending(period.End)!.Values[index], period.Values[index])))
            .Where(revision => revision.Before != revision.After)
        : [];

    /// <summary>Two tables with the same groups, merging age bands where they differ; null if they cannot be compared.</summary>
    private static (CountTable First, CountTable Second)? InCommon(CountTable first, CountTable second)
    {
        if (first.PeriodDays != second.PeriodDays)
        {
            return null;
        }

        return first.Groups.SequenceEqual(second.Groups) ? (first, second)
            : first.Ages is { } a && second.Ages is { } b && a[0].From == b[0].From && a[^1].End == b[^1].End
                ? (first.Merge(AgeBand.Common(a, b)), second.Merge(AgeBand.Common(a, b)))
                : null;
    }

    private static (CountTable Counts, List<string> Used) Join(Edition newest, List<Edition> older, List<string> warnings)
    {
        var (counts, used) = (newest.Counts, new List<string> { newest.Path });
        foreach (var edition in older.Where(each => each.Counts.Periods[0].End < counts.Periods[0].End))
        {
            var needed = counts.Periods[0].End.AddDays(-counts.PeriodDays);
            if (edition.Counts.Ending(needed) is null || InCommon(edition.Counts, counts) is not var (before, after))
            {
                warnings.Add($"{edition.Path} was not joined to the later releases: it has no period ending {counts.Text(needed)} "
                    + "for the same people. Add the release that has.");
                break;
            }

            if (after.Groups.Count < counts.Groups.Count)
            {
                warnings.Add(
                    $"{edition.Path} has other age bands, so all were merged to {Labels.List(after.Groups.Select(group => group.Name))}.");
            }

            counts = after with { Periods = [.. before.Periods.Where(period => period.End <= needed), .. after.Periods] };
            used.Add(edition.Path);
        }

        return (counts, used);
    }

    private string Name(Edition edition) => PortablePath.From(_folder, edition.Path);

    private sealed record Edition(string Path, TidyTable Table, CountTable Counts)
    {
        public DateOnly Last => Counts.Periods[^1].End;

        public ReleaseTotals Totals =>
            new(Last, [.. Counts.Periods.Reverse().Take(IncompleteSettings.MostPeriods).Select(period => period.Sum)]);

        public Edition Until(DateOnly? last) =>
            this with { Counts = Counts with { Periods = [.. Counts.Periods.Where(period => !(period.End > last))] } };
    }
}
