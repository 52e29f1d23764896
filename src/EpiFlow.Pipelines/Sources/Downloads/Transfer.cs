using System.Net;
using System.Security.Cryptography;
using EpiFlow.Ingest;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>One attempt to bring a file to the disk whole.</summary>
internal sealed class Transfer(WebSession web, DownloadSettings settings, TimeProvider time)
{
    /// <summary>Null where the server says that <paramref name="held"/> is up to date.</summary>
    public async Task<Received?> Save(Request request, Validators? held, string path, CancellationToken cancellation)
    {
        // Where the end of a file is marked only by hanging up, a cut looks the same, so the file must come twice alike.
        var received = await Once(request, held, path, cancellation);
        if (received is { EndIsMarked: false } && (await Once(request, held: null, path, cancellation))!.Sha256 != received.Sha256)
        {
            const string Problem = "it came twice with different content, so it may be cut short. Try again later.";
            throw new DownloadException(Problem) { IsTransient = true };
        }

        return received;
    }

    /// <summary>Tells the network's faults, which may pass, from the disk's.</summary>
    private static async Task<T> FromNetwork<T>(Func<Task<T>> receive)
    {
        try
        {
            return await receive();
        }
        catch (Exception error) when (error is HttpRequestException or IOException)
        {
            var cause = error.GetBaseException().Message.TrimEnd('.');
            var isUnreachable = (error as HttpRequestException)?.HttpRequestError is HttpRequestError.NameResolutionError
                or HttpRequestError.ConnectionError or HttpRequestError.SecureConnectionError or HttpRequestError.ProxyTunnelError;
            var problem = isUnreachable
                ? $"the server could not be reached ({cause}). Check the address, the network and any proxy."
                : $"the answer broke off ({cause}). Try again later.";
            throw new DownloadException(problem) { IsTransient = true, IsServerWide = isUnreachable };
        }
    }

    private async Task<Received?> Once(Request request, Validators? held, string path, CancellationToken cancellation)
    {
        using var silence = new CancellationTokenSource(settings.Silence, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(silence.Token, cancellation);
        var answered = false;
        try
        {
            using var response = await FromNetwork(() => web.Get(request, held, settings, silence, either.Token));
            answered = true;
            if (response.StatusCode == HttpStatusCode.NotModified)
            {
                return null;
            }

            var length = response.Content.Headers.ContentLength;
            CheckSize(length ?? 0);
            var body = await response.Content.ReadAsStreamAsync(either.Token);
            var hash = await Copy(body, path, () => silence.CancelAfter(settings.Silence), either.Token);
            hash = GzipEncoding.IsUsedBy(response) ? Decode(path) : hash;
            var marked = length is not null || response.Headers.TransferEncodingChunked == true;
            return new(hash, Validators.Of(response), response.RequestMessage?.RequestUri ?? request.Address, marked);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new DownloadException(
                $"the server was silent for {settings.Silence.TotalSeconds} s. Try again later, or raise 'timeout_seconds'.")
            {
                IsTransient = true,
                IsServerWide = !answered,
            };
        }
    }

    private async Task<string> Copy(Stream body, string path, Action heard, CancellationToken cancellation)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using var file = File.Create(path);
        var buffer = new byte[1 << 16];
        while (await FromNetwork(() => body.ReadAsync(buffer, cancellation).AsTask()) is > 0 and var read)
        {
            CheckSize(file.Position + read);
            hash.AppendData(buffer, 0, read);
            file.Write(buffer, 0, read);
            heard();
        }

        file.Flush(flushToDisk: true);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>Replaces a body with its content, and returns the content's hash.</summary>
    private string Decode(string path)
    {
        var encoded = $"{path}.gz{AtomicFile.Unfinished}";
        File.Move(path, encoded, overwrite: true);
        try
        {
            GzipEncoding.Decode(encoded, path, CheckSize);
            return FileHashes.Of(path);
        }
        finally
        {
            AtomicFile.Discard(encoded);
        }
    }

    private void CheckSize(long bytes)
    {
        if (bytes > settings.MaxBytes)
        {
            throw new DownloadException(
                $"it is larger than the limit of {Limits.Size(settings.MaxBytes)}. If that is right, raise 'max_megabytes'.");
        }
    }
}

/// <param name="From">Where it came from, after any redirection.</param>
/// <param name="EndIsMarked">Whether the server gave its length or marked its end.</param>
internal sealed record Received(string Sha256, Validators? Validators, Uri From, bool EndIsMarked);
