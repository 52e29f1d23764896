using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest;
using EpiFlow.Ingest.Readers;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Sources.Releases;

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
        var paths = SourceFiles.Of(source, folder);
        var results = paths.AsParallel().AsOrdered().WithCancellation(cancellation).Select(path => Read(path, cancellation)).ToList();
        var editions = results.Select(result => result.Edition).OfType<Edition>();
        var basis = source.Options.Basis ?? Basis.Occurrences;
        _newestFirst = [.. editions.OrderByDescending(each => each.Last).ThenBy(each => each.Table.Basis != basis)];
        _passedOver = [.. results.Select(result => result.Error).OfType<InputException>()];

        // A damaged file may be the newest release, so only one that is sound and has no such table is passed over.
        var damaged = _passedOver.Find(error => !error.TableAbsent);
        if (damaged is not null || _newestFirst.Count == 0)
        {
            throw damaged ?? _passedOver[^1];
        }
    }

    public IReadOnlyList<Release> Releases =>
        [.. _newestFirst.DistinctBy(each => each.Last).Reverse().Select(each => new Release(Name(each), each.Last))];

    /// <summary>The newest release that ends by a date, with earlier periods from older ones. A lone file is cut at the date.</summary>
    public SourceData AsOf(DateOnly? asOf)
    {
        var known = _newestFirst is [var only] ? [only.Until(asOf)] : _newestFirst.FindAll(each => !(each.Last > asOf));
        var newest = known is [{ Counts.Periods.Count: > 0 } first, ..] ? first : throw NothingBy(asOf!.Value);
        var older = known.Skip(1).Where(each => each.Table.Basis == newest.Table.Basis).ToList();
        if (older.Find(each => each.Last == newest.Last && Revisions.Between(each.Counts, newest.Counts).Any()) is { } rival)
        {
            throw new InputException(
                newest.Path, $"this and {Name(rival)} both end on {Figures.Text(newest.Last)} but differ. Remove one.");
        }

        List<string> warnings = [.. newest.Table.Warnings, .. NewerButPassedOver(newest, asOf)];
        var (counts, used) = Join(newest, older, warnings);
        var table = (newest.Table with { Warnings = warnings }).With(counts, _source.Kind);
        var earlier = older.Where(each => each.Last < newest.Last).DistinctBy(each => each.Last).ToList();
        var previous = earlier.FirstOrDefault();
        return new(_source.Name, SourceSettings.Word(_source.Kind), table, used.ConvertAll(path => SourceFiles.Describe(path, _folder)))
        {
            LastDate = newest.Last,
            PreviousFile = previous is null ? null : Name(previous),
            Revisions = previous is null ? [] : [.. Revisions.Between(previous.Counts, newest.Counts)],
            EarlierReleases = [.. earlier.Take(RememberedReleases).Select(each => each.Totals)],
        };
    }

    private static (CountTable Counts, List<string> Used) Join(Edition newest, List<Edition> older, List<string> warnings)
    {
        var (counts, used) = (newest.Counts, new List<string> { newest.Path });
        foreach (var edition in older.Where(each => each.Counts.Periods[0].End < counts.Periods[0].End))
        {
            var needed = counts.Periods[0].End.AddDays(-counts.PeriodDays);
            if (edition.Counts.Ending(needed) is null || Revisions.InCommon(edition.Counts, counts) is not var (before, after))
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

    private (Edition? Edition, InputException? Error) Read(string path, CancellationToken cancellation)
    {
        try
        {
            var table = SourceReader.Read(path, _source.Kind, _source.Options, cancellation);
            return (new(path, table, table.Counts()), null);
        }
        catch (InputException error)
        {
            return (null, error);
        }
    }

    private InputException NothingBy(DateOnly asOf)
    {
        var oldest = _newestFirst[^1];
        var earliest = _newestFirst.Count == 1 ? oldest.Counts.Periods[0].End : oldest.Last;
        return new(oldest.Path, $"the source '{_source.Name}' has nothing that ends by {Figures.Text(asOf)}; "
            + $"the earliest that it has ends on {Figures.Text(earliest)}. Give a later --as-of.");
    }

    private IEnumerable<string> NewerButPassedOver(Edition newest, DateOnly? asOf) => _passedOver
        .Where(error => error.LastDateSeen > newest.Last && !(error.LastDateSeen > asOf))
        .Select(error => $"{error.Position} is newer than {Name(newest)} but was passed over: {error.Problem}");

    private string Name(Edition edition) => PortablePath.From(_folder, edition.Path);

    private sealed record Edition(string Path, TidyTable Table, CountTable Counts)
    {
        public DateOnly Last => Counts.Periods[^1].End;

        public ReleaseTotals Totals =>
            new(Last, [.. Counts.Periods.Reverse().Take(IncompleteSettings.MaxPeriods).Select(period => period.Sum)]);

        public Edition Until(DateOnly? last) =>
            this with { Counts = Counts with { Periods = [.. Counts.Periods.Where(period => !(period.End > last))] } };
    }
}
