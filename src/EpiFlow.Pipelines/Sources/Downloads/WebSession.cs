using System.Net;
using EpiFlow.Pipelines.Configuration.Data;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>Sends requests, follows redirections, and puts a server's refusals into words.</summary>
internal sealed class WebSession(TimeProvider time) : IDisposable
{
    private const int MaxRedirections = 10;

    private readonly HttpMessageInvoker _remote = new(RemoteHandler());
    private readonly HttpMessageInvoker _local = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false });
    private readonly RequestPacer _pacer = new(time);

    /// <summary>A proxy that asks who is calling is given the system's own account. No other server ever is.</summary>
    public static SocketsHttpHandler RemoteHandler() =>
        new() { AllowAutoRedirect = false, DefaultProxyCredentials = CredentialCache.DefaultCredentials };

    /// <summary>An answer of 200 with its body yet to be read, or of 304 where <paramref name="held"/> is up to date.</summary>
    /// <param name="silence">
    /// Cancels the request when the server is silent for too long. It is stopped while a request waits its turn.
    /// </param>
    public async Task<HttpResponseMessage> Get(
        Request request, Validators? held, DownloadSettings settings, CancellationTokenSource silence, CancellationToken cancellation)
    {
        for (var hops = 0; hops <= MaxRedirections; hops++)
        {
            silence.CancelAfter(Timeout.InfiniteTimeSpan);
            await _pacer.WaitForTurn(request.Server, settings.MaxRequests, cancellation);
            silence.CancelAfter(settings.Silence);
            using var message = Message(request, held, settings.Contact);
            var response = await (request.Address.IsLoopback ? _local : _remote).SendAsync(message, cancellation);
            if (response.StatusCode == HttpStatusCode.OK || (response.StatusCode == HttpStatusCode.NotModified && held is not null))
            {
                return response;
            }

            using (response)
            {
                request = (int)response.StatusCode is 301 or 302 or 303 or 307 or 308 && response.Headers.Location is { } location
                    ? Redirect(request, location)
                    : throw Refusal(response);
            }
        }

        throw new DownloadException($"it was redirected more than {MaxRedirections} times. Check the address in a browser.");
    }

    public void Dispose()
    {
        _remote.Dispose();
        _local.Dispose();
    }

    private static HttpRequestMessage Message(Request request, Validators? held, string? contact)
    {
        var message = new HttpRequestMessage(HttpMethod.Get, request.Address);
        (string Name, string? Value)[] own =
        [
            ("User-Agent", contact is null ? $"EpiFlow/{ProductVersion.Text}" : $"EpiFlow/{ProductVersion.Text} ({contact})"),
            ("Accept-Encoding", GzipEncoding.IsWanted(request.Address) ? "gzip" : null),
            ("If-None-Match", held?.Tag),
            ("If-Modified-Since", held?.Modified),
        ];
        foreach (var (name, value) in request.Headers)
        {
            message.Headers.TryAddWithoutValidation(name, value);
        }

        foreach (var (name, value) in own.Where(header => header.Value is not null && !message.Headers.Contains(header.Name)))
        {
            message.Headers.TryAddWithoutValidation(name, value);
        }

        return message;
    }

    private static Request Redirect(Request from, Uri location) =>
        Uri.TryCreate(from.Address, location, out var to) && (to.Scheme == Uri.UriSchemeHttps || to.Scheme == from.Address.Scheme)
            ? from.Follow(to)
            : throw new DownloadException("it was redirected to an address that is not https. If you trust that one, give it as the url.");

    private DownloadException Refusal(HttpResponseMessage response)
    {
        var code = (int)response.StatusCode;
        var asked = response.Headers.RetryAfter;
        var wait = asked?.Delta ?? (asked?.Date - (response.Headers.Date ?? time.GetUtcNow()));
        var isTransient = wait is not null || code is 408 or 425 or 429 or (>= 500 and not 501);
        var remedy = isTransient ? "Try again later."
            : code is 401 or 403 ? "Check the source's password or token."
            : code == 407 ? "The proxy wants a password: give it in HTTPS_PROXY, as http://user:password@proxy:port."
            : "Check the address: the publisher may have moved the file.";
        return new($"the server answered {code} ({response.StatusCode}). {remedy}")
        {
            IsTransient = isTransient,
            IsGone = code is 404 or 410,
            IsServerWide = code == 429 || wait is not null,
            RetryAfter = wait > TimeSpan.Zero ? wait : null,
        };
    }
}
