using EpiFlow.Pipelines.Data.Settings;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Fetching;

/// <summary>Fetches one source: finds what its publisher offers, gives each file its place, and reports what fails.</summary>
internal sealed class SourceFetch(Visit visit, SourceSettings source, Credentials credentials)
{
    private const int MarkLength = 8;

    private readonly DownloadSettings _settings = source.Download!;
    private readonly Target _target = Target.Of(source, visit.Workspace.Input);

    public void Run()
    {
        var failures = visit.Outcome.Failures.Count;
        List<Offer> offers = [];
        foreach (var address in _settings.Addresses)
        {
            Guard(address.Url, () => offers.AddRange(Offers(address)));
        }

        // A file keeps the name that it was given, whatever is listed before it later.
        HashSet<string> placed = new(StringComparer.OrdinalIgnoreCase);
        foreach (var offer in offers.DistinctBy(offer => offer.Request.Id).OrderByDescending(OwnsItsName).ToList())
        {
            Guard(offer.Shown, () => Fetch(offer, Place(offer, placed, offers.Count)));
        }

        if (_target.HoldsMany && visit.Outcome.Failures.Count == failures)
        {
            RetireCorrected(placed);
        }
    }

    private IEnumerable<Offer> Offers(Address address)
    {
        var request = credentials.RequestFor(address.Url);
        if (_settings.Links.Count == 0)
        {
            return [new(request, address.Url, address.File ?? FileNames.Of(request.Address), address.Sha256)];
        }

        var transfer = new Transfer(visit.Web, _settings with { MostBytes = IndexPage.MostBytes }, visit.Workspace.Time);
        var links = visit.Patience.Try(request, _settings, problem => Note(address.Url, problem), async cancellation =>
        {
            var page = await transfer.Save(request, held: null, visit.Incoming, cancellation);
            return IndexPage.Links(visit.Incoming, page!.From, _settings.Links);
        });
        return links.Select(request.Follow).Select(link => new Offer(link, link.Address.AbsoluteUri, FileNames.Of(link.Address), null));
    }

    private bool OwnsItsName(Offer offer) => Owns(offer, offer.Name);

    private bool Owns(Offer offer, string name) => visit.Ledger[visit.NameOf(_target.PathOf(name))]?.Address == offer.Request.Id;

    private string Place(Offer offer, HashSet<string> placed, int offered)
    {
        var path = _target.PathOf(_target.HoldsMany ? NameAmongReleases(offer, placed) : SoleName(offered));
        placed.Add(path);
        return path;
    }

    private string SoleName(int offered) => offered == 1
        ? _target.Pattern
        : throw new DownloadException(
            $"it is one of {offered} files, but '{source.File}' names only one. Make the source's 'file' a folder or a pattern.");

    /// <summary>Two addresses may end in the same name, as with a folder for each year, and then the later gets a mark.</summary>
    private string NameAmongReleases(Offer offer, HashSet<string> placed)
    {
        var marked = _target.Marked(offer.Name, offer.Request.Id[..MarkLength]);
        var name = placed.Contains(_target.PathOf(offer.Name)) || (marked is not null && Owns(offer, marked)) ? marked : offer.Name;
        return name is not null && _target.Takes(name)
            ? name
            : throw new DownloadException(
                $"it would be saved as '{offer.Name}', which is taken or does not match '{source.File}'. Widen the source's 'file'.");
    }

    private void Fetch(Offer offer, string path)
    {
        visit.Workspace.Cancellation.ThrowIfCancellationRequested();
        if (!visit.Seen.Add(path))
        {
            return;
        }

        try
        {
            var changed = new FileFetch(visit, _settings, _target, path).Run(offer, problem => Note(offer.Shown, problem));
            (changed ? visit.Outcome.Downloaded : visit.Outcome.Unchanged).Add(visit.NameOf(path));
        }
        catch (DownloadException error) when (error.IsGone && _settings.IsMany && offer.Sha256 is null && File.Exists(path))
        {
            // Publishers withdraw old releases, which is no reason to fail every night after.
            visit.Listener.Warn(Words(offer.Shown, $"it is no longer there. {visit.NameOf(path)} is kept."));
            visit.Outcome.Unchanged.Add(visit.NameOf(path));
        }
    }

    /// <summary>A correction often has a new name. A run refuses two versions of a release, so the withdrawn one makes way.</summary>
    private void RetireCorrected(HashSet<string> offered)
    {
        var covered = offered.Select(path => visit.Ledger[visit.NameOf(path)]?.Covers).OfType<Coverage>().ToHashSet();
        foreach (var path in _target.Paths().Where(path => !offered.Contains(path)))
        {
            if (visit.Ledger[visit.NameOf(path)] is { Covers: { } covers } && covers.Source == source.Name && covered.Contains(covers))
            {
                Guard(visit.NameOf(path), () => Retire(path));
            }
        }
    }

    private void Retire(string path)
    {
        var copy = _target.Keep(path, FileHashes.Of(path), earlierRelease: null);
        BusyFiles.Replace(path, () => File.Delete(path));
        visit.Listener.Note($"{visit.NameOf(path)}: the publisher has replaced it, so it is now {visit.NameOf(copy)}");
    }

    private void Guard(string address, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is DownloadException or BusyFileException)
        {
            visit.Outcome.Failures.Add(Words(address, error.Message));
        }
    }

    private void Note(string address, string problem) => visit.Listener.Note(Words(address, problem));

    private string Words(string address, string problem) =>
        $"source '{source.Name}', {credentials.Hide(address.Replace(" ", "%20"))}: {credentials.Hide(problem)}";
}

/// <summary>A file that a publisher offers.</summary>
/// <param name="Shown">Its address, for messages.</param>
/// <param name="Name">What to call it in a folder of releases.</param>
/// <param name="Sha256">The hash that it must have, if one is given.</param>
internal sealed record Offer(Request Request, string Shown, string Name, string? Sha256);
