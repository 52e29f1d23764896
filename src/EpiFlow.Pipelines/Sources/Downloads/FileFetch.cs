using EpiFlow.Ingest;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>Brings one file up to date. A download replaces nothing until it is whole and has been read.</summary>
internal sealed class FileFetch(FetchContext context, SourceSettings source, Target target, string path)
{
    private readonly string _name = context.NameOf(path);
    private readonly string? _held = File.Exists(path) ? SourceFiles.Describe(path, context.Scope.Input).Sha256 : null;
    private readonly DownloadValidator _validator = new(context.Scope);

    /// <summary>The manifest's entry, unless the file has been changed or removed since.</summary>
    private ManifestEntry? Known => context.Manifest[_name] is { } entry && entry.Sha256 == _held ? entry : null;

    private CoveredPeriods? HeldCovers => field ??= _held is null ? null : Known?.Covers ?? _validator.Of(path);

    private string Refused => Path.Combine(context.Scope.Input, Fetcher.OwnFolder, "refused", Path.GetFileName(path));

    /// <returns>Whether the file is new or changed.</returns>
    public bool Run(Offer offer, Action<string> note)
    {
        if (_held is not null && _held == offer.Sha256)
        {
            return false;
        }

        var entry = Download(offer, note);
        if (entry.Sha256 != _held)
        {
            Install(entry.Covers);
        }

        context.Manifest.Record(entry);
        AtomicFile.Discard(Refused);
        return entry.Sha256 != _held;
    }

    /// <summary>Each page of a web API is retried on its own, so that a fault in a late one does not waste the earlier ones.</summary>
    private ManifestEntry Download(Offer offer, Action<string> note)
    {
        // A hash vouches for one answer as it is.
        var settings = offer.Sha256 is null ? source.Download! : source.Download! with { Paging = Paging.None };
        var pages = new PagedTable(offer.Request, settings);
        var transfer = new Transfer(context.Web, settings, context.Scope.Time);
        var validators = offer.Sha256 is null && !pages.IsCertain && Known?.Address == offer.Request.Id ? Known.Validators : null;
        var file = context.RetryPolicy.Try(offer.Request, settings, note, async cancellation =>
            await transfer.Save(pages.Next!, validators, context.Incoming, cancellation) switch
            {
                null => Known!,
                var received when offer.Sha256 is null && pages.Takes(context.Incoming) => AddPage(received),
                var received => Checked(received.Sha256, received.Validators),
            });
        if (file is not null)
        {
            return file;
        }

        while (pages.Next is { } next)
        {
            context.RetryPolicy.Try(next, settings, note, async cancellation =>
                AddPage((await transfer.Save(next, held: null, context.Incoming, cancellation))!));
        }

        // That one page is unchanged says nothing of the others, so no validators are kept.
        pages.Write(context.Incoming);
        return Checked(FileHashes.Of(context.Incoming), null);

        ManifestEntry? AddPage(Received received)
        {
            pages.Add(context.Incoming, received);
            return null;
        }

        ManifestEntry Checked(string hash, Validators? given) => new(_name, offer.Request.Id, hash, given, Check(hash, offer.Sha256));
    }

    private CoveredPeriods? Check(string hash, string? expected)
    {
        if (expected is not null && hash != expected)
        {
            throw Refuse($"its SHA-256 is {hash}, not {expected}. If the publisher has changed the file, change 'sha256'.");
        }

        try
        {
            var covers = hash == _held && HeldCovers is not null ? HeldCovers : _validator.Check(context.Incoming, path);
            return expected is null && HeldCovers is { } held && !(covers?.Last >= held.Last)
                ? throw Refuse($"it does not reach {Figures.Text(held.Last)}, as {_name} does. To take it anyway, move that file away.")
                : covers;
        }
        catch (InputException error)
        {
            throw Refuse(
                $"what came cannot be read: {error.Message.Replace($"{context.Incoming}: ", "").Replace(context.Incoming, _name)}");
        }
    }

    private DownloadException Refuse(string problem)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Refused)!);
        BusyFiles.Replace(Refused, () => File.Move(context.Incoming, Refused, overwrite: true));
        return new($"{problem} The download is in {Refused}.") { IsTransient = true };
    }

    private void Install(CoveredPeriods? covers)
    {
        // A file of vintages holds its own earlier releases.
        var earlier = HeldCovers?.Last < covers?.Last && source.Options.Columns.AsOf is null ? HeldCovers?.Last : null;
        var kept = _held is null ? null : target.Keep(path, _held, target.HoldsMany ? earlier : null);
        AtomicFile.Copy(context.Incoming, path);
        context.Listener.Note(
            kept is null ? $"{_name}: downloaded" : $"{_name}: downloaded; the earlier file is now {context.NameOf(kept)}");
        if (earlier is not null && !target.HoldsMany)
        {
            var pattern = $"{Path.GetFileNameWithoutExtension(path)}*{Path.GetExtension(path)}";
            context.Listener.Note($"To keep each version of {_name} as a release, make the source's 'file' the pattern '{pattern}'.");
        }
    }
}
