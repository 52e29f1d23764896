using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>Fetches one source: finds what its publisher offers, gives each file its place, and reports what fails.</summary>
internal sealed class SourceFetch(FetchContext context, SourceSettings source, Credentials credentials)
{
    private const int MarkLength = 8;

    private readonly DownloadSettings _settings = source.Download! with { Contact = credentials.Contact };
    private readonly Target _target = Target.Of(source, context.Scope.Input);

    public void Run()
    {
        var failures = context.Outcome.Failures.Count;
        List<Offer> offers = [];
        foreach (var address in _settings.Addresses)
        {
            Guard(address.Url, () => offers.AddRange(Offers(address)));
        }

        // A file keeps the name that it was given, whatever is listed before it later.
        HashSet<string> placed = new(StringComparer.OrdinalIgnoreCase);
        foreach (var offer in offers.DistinctBy(offer => offer.Request.Id).OrderByDescending(OwnsItsName).ToList())
        {
            Guard(offer.Shown, () => Fetch(offer, PathFor(offer, placed, offers.Count)));
        }

        if (_target.HoldsMany && context.Outcome.Failures.Count == failures)
        {
            RetireCorrected(placed);
        }
    }

    private IEnumerable<Offer> Offers(Address address)
    {
        var request = credentials.RequestFor(address.Url);
        if (_settings.Links.Count == 0)
        {
            return [new(request, address.Url, address.File ?? DefaultName(request.Address), address.Sha256)];
        }

        var transfer = new Transfer(context.Web, _settings with { MaxBytes = IndexPage.MaxBytes }, context.Scope.Time);
        var links = context.RetryPolicy.Try(request, _settings, problem => Note(address.Url, problem), async cancellation =>
        {
            var page = await transfer.Save(request, held: null, context.Incoming, cancellation);
            return IndexPage.Links(context.Incoming, page!.From, _settings.Links);
        });
        return links.Select(request.Follow).Select(link => new Offer(link, link.Address.AbsoluteUri, FileNames.Of(link.Address), null));
    }

    /// <summary>The address of an API seldom ends in a file's name, so a source's only address takes one from its pattern.</summary>
    private string DefaultName(Uri address)
    {
        var name = FileNames.Of(address);
        name = Path.GetExtension(name).Equals(".json", StringComparison.OrdinalIgnoreCase) ? Path.ChangeExtension(name, ".csv") : name;
        return _settings.IsMany || _target.Takes(name) ? name : _target.NameFor(name);
    }

    private bool OwnsItsName(Offer offer) => Owns(offer, offer.Name);

    private bool Owns(Offer offer, string name) => context.Manifest[context.NameOf(_target.PathOf(name))]?.Address == offer.Request.Id;

    private string PathFor(Offer offer, HashSet<string> placed, int offered)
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
        context.Scope.Cancellation.ThrowIfCancellationRequested();
        if (!context.Seen.Add(path))
        {
            return;
        }

        try
        {
            var changed = new FileFetch(context, source with { Download = _settings }, _target, path)
                .Run(offer, problem => Note(offer.Shown, problem));
            (changed ? context.Outcome.Downloaded : context.Outcome.Unchanged).Add(context.NameOf(path));
        }
        catch (DownloadException error) when (error.IsGone && _settings.IsMany && offer.Sha256 is null && File.Exists(path))
        {
            // Publishers withdraw old releases, which is no reason to fail every night after.
            context.Listener.Warn(Words(offer.Shown, $"it is no longer there. {context.NameOf(path)} is kept."));
            context.Outcome.Unchanged.Add(context.NameOf(path));
        }
    }

    /// <summary>A correction often has a new name. A run refuses two versions of a release, so the withdrawn one makes way.</summary>
    private void RetireCorrected(HashSet<string> offered)
    {
        var covered = offered.Select(path => context.Manifest[context.NameOf(path)]?.Covers).OfType<CoveredPeriods>().ToHashSet();
        foreach (var path in _target.Paths().Where(path => !offered.Contains(path)))
        {
            if (context.Manifest[context.NameOf(path)] is { Covers: { } covers } && covers.Source == source.Name
                && covered.Contains(covers))
            {
                Guard(context.NameOf(path), () => Retire(path));
            }
        }
    }

    private void Retire(string path)
    {
        var copy = _target.Keep(path, FileHashes.Of(path), earlierRelease: null);
        BusyFiles.Replace(path, () => File.Delete(path));
        context.Listener.Note($"{context.NameOf(path)}: the publisher has replaced it, so it is now {context.NameOf(copy)}");
    }

    private void Guard(string address, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is DownloadException or BusyFileException)
        {
            context.Outcome.Failures.Add(Words(address, error.Message));
        }
    }

    private void Note(string address, string problem) => context.Listener.Note(Words(address, problem));

    private string Words(string address, string problem) =>
        $"source '{source.Name}', {credentials.Hide(address.Replace(" ", "%20"))}: {credentials.Hide(problem)}";
}

/// <summary>A file that a publisher offers.</summary>
/// <param name="Shown">Its address, for messages.</param>
/// <param name="Name">What to call it in a folder of releases.</param>
/// <param name="Sha256">The hash that it must have, if one is given.</param>
internal sealed record Offer(Request Request, string Shown, string Name, string? Sha256);
