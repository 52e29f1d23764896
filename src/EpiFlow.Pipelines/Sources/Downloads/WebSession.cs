using System.Net;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>Sends requests, follows redirections, and puts a server's refusals into words.</summary>
internal sealed class WebSession(TimeProvider time) : IDisposable
{
    private const int MaxRedirections = 10;

    private readonly HttpMessageInvoker _remote = new(new SocketsHttpHandler { AllowAutoRedirect = false });
    private readonly HttpMessageInvoker _local = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false });

    /// <summary>An answer of 200 with its body yet to be read, or of 304 where <paramref name="held"/> is up to date.</summary>
    public async Task<HttpResponseMessage> Get(Request request, Validators? held, CancellationToken cancellation)
    {
        for (var hops = 0; hops <= MaxRedirections; hops++)
        {
            using var message = Message(request, held);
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

    private static HttpRequestMessage Message(Request request, Validators? held)
    {
        var message = new HttpRequestMessage(HttpMethod.Get, request.Address);
        (string Name, string? Value)[] own =
            [("User-Agent", $"EpiFlow/{ProductVersion.Text}"), ("If-None-Match", held?.Tag), ("If-Modified-Since", held?.Modified)];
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
        var (code, asked) = ((int)response.StatusCode, response.Headers.RetryAfter);
        var wait = asked?.Delta ?? (asked?.Date - (response.Headers.Date ?? time.GetUtcNow()));
        var passing = wait is not null || code is 408 or 425 or 429 or (>= 500 and not 501);
        var remedy = passing ? "Try again later."
            : code is 401 or 403 ? "Check the source's password or token."
            : "Check the address: the publisher may have moved the file.";
        return new($"the server answered {code} ({response.StatusCode}). {remedy}")
        {
            IsPassing = passing,
            IsGone = code is 404 or 410,
            IsServerWide = code == 429 || wait is not null,
            RetryAfter = wait > TimeSpan.Zero ? wait : null,
        };
    }
}
