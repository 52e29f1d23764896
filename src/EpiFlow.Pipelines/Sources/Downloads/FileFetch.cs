using EpiFlow.Ingest;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>Brings one file up to date. A download replaces nothing until it is whole and has been read.</summary>
internal sealed class FileFetch(FetchContext context, DownloadSettings settings, Target target, string path)
{
    private readonly string _name = context.NameOf(path);
    private readonly string? _held = File.Exists(path) ? SourceFiles.Describe(path, context.Scope.Input).Sha256 : null;
    private readonly Inspection _inspection = new(context.Scope);

    /// <summary>The ledger's entry, unless the file has been changed or removed since.</summary>
    private LedgerEntry? Known => context.Manifest[_name] is { } entry && entry.Sha256 == _held ? entry : null;

    private Coverage? HeldCovers => field ??= _held is null ? null : Known?.Covers ?? _inspection.Of(path);

    private string Refused => Path.Combine(context.Scope.Input, Fetcher.OwnFolder, "refused", Path.GetFileName(path));

    /// <returns>Whether the file is new or changed.</returns>
    public bool Run(Offer offer, Action<string> note)
    {
        if (_held is not null && _held == offer.Sha256)
        {
            return false;
        }

        var validators = offer.Sha256 is null && Known?.Address == offer.Request.Id ? Known.Validators : null;
        var transfer = new Transfer(context.Web, settings, context.Scope.Time);
        var entry = context.RetryPolicy.Try(offer.Request, settings, note, async cancellation =>
            await transfer.Save(offer.Request, validators, context.Incoming, cancellation) is { } received
                ? new(_name, offer.Request.Id, received.Sha256, received.Validators, Check(received.Sha256, offer.Sha256))
                : Known!);
        if (entry.Sha256 != _held)
        {
            Install(entry.Covers);
        }

        context.Manifest.Record(entry);
        AtomicFile.Discard(Refused);
        return entry.Sha256 != _held;
    }

    private Coverage? Check(string hash, string? expected)
    {
        if (expected is not null && hash != expected)
        {
            throw Refuse($"its SHA-256 is {hash}, not {expected}. If the publisher has changed the file, change 'sha256'.");
        }

        try
        {
            var covers = hash == _held && HeldCovers is not null ? HeldCovers : _inspection.Check(context.Incoming, path);
            return expected is null && HeldCovers is { } held && !(covers?.Last >= held.Last)
                ? throw Refuse($"it does not reach {Figures.Text(held.Last)}, as {_name} does. To take it anyway, move that file away.")
                : covers;
        }
        catch (InputException error)
        {
            throw Refuse($"what came cannot be read: {error.Message.Replace($"{context.Incoming}: ", "").Replace(context.Incoming, _name)}");
        }
    }

    private DownloadException Refuse(string problem)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Refused)!);
        BusyFiles.Replace(Refused, () => File.Move(context.Incoming, Refused, overwrite: true));
        return new($"{problem} The download is in {Refused}.") { IsPassing = true };
    }

    private void Install(Coverage? covers)
    {
        var earlier = target.HoldsMany && HeldCovers?.Last < covers?.Last ? HeldCovers?.Last : null;
        var kept = _held is null ? "" : $"; the earlier file is now {context.NameOf(target.Keep(path, _held, earlier))}";
        AtomicFile.Copy(context.Incoming, path);
        context.Listener.Note($"{_name}: downloaded{kept}");
    }
}
