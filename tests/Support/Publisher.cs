using System.Collections.Concurrent;
using System.Collections.Specialized;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Web;

namespace EpiFlow.Tests.Support;

/// <summary>A publisher's web site on the loopback interface: files, an index page that links to them, and mishaps to order.</summary>
internal sealed class Publisher : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _closing = new();
    private readonly ConcurrentDictionary<string, byte[]> _files = [];
    private readonly ConcurrentDictionary<string, ConcurrentQueue<Mishap>> _mishaps = [];
    private readonly ConcurrentDictionary<string, Func<NameValueCollection, string>> _apis = [];

    public Publisher()
    {
        _listener.Start();
        Index = $"http://127.0.0.1:{((IPEndPoint)_listener.LocalEndpoint).Port}/";
        _ = Task.Run(Listen);
    }

    /// <summary>The address of the index page, whose name is the empty one. Publishing under that name replaces it.</summary>
    public string Index { get; }

    /// <summary>Called once an answer has stalled, so that a test can end the client's time-out.</summary>
    public Action Stalled { get; set; } = () => { };

    public ConcurrentQueue<Served> Requests { get; } = [];

    public string Address(string name) => Index + name;

    public void Publish(string name, byte[] content) => _files[name] = content;

    public void Publish(string name, string text) => Publish(name, Encoding.UTF8.GetBytes(text));

    /// <summary>Answers each request for a name from its query, as a web API does.</summary>
    public void Publish(string name, Func<NameValueCollection, string> answer) => _apis[name] = answer;

    public void Withdraw(string name) => _files.TryRemove(name, out _);

    /// <summary>The next requests for a name meet these, one each.</summary>
    public void Fail(string name, params Mishap[] mishaps) => Array.ForEach(mishaps, _mishaps.GetOrAdd(name, _ => []).Enqueue);

    public void Dispose()
    {
        _closing.Cancel();
        _listener.Dispose();
    }

    private async Task Listen()
    {
        while (!_closing.IsCancellationRequested)
        {
            _ = Serve(await _listener.AcceptTcpClientAsync(_closing.Token));
        }
    }

    private async Task Serve(TcpClient client)
    {
        using var connection = client;
        using var reader = new StreamReader(client.GetStream());
        var target = (await reader.ReadLineAsync(_closing.Token))!.Split(' ')[1];
        Dictionary<string, string> headers = new(StringComparer.OrdinalIgnoreCase);
        while ((await reader.ReadLineAsync(_closing.Token))?.Split(": ", 2) is [var header, var value])
        {
            headers[header] = value;
        }

        var posted = new char[int.Parse(headers.GetValueOrDefault("Content-Length", "0"), CultureInfo.InvariantCulture)];
        if (posted.Length > 0)
        {
            await reader.ReadBlockAsync(posted, _closing.Token);
        }

        var name = Uri.UnescapeDataString(target.Split('?')[0][1..]);
        var mishap = _mishaps.TryGetValue(name, out var queue) && queue.TryDequeue(out var next) ? next : new();
        var content = _apis.TryGetValue(name, out var api)
            ? Encoding.UTF8.GetBytes(api(HttpUtility.ParseQueryString(target.Split('?').ElementAtOrDefault(1) ?? "")))
            : _files.GetValueOrDefault(name) ?? (name.Length == 0 ? IndexPage() : null);
        var body = mishap.Body is { } text ? Encoding.UTF8.GetBytes(text) : content ?? [];
        var tag = $"\"{Convert.ToHexString(SHA256.HashData(body))}\"";
        var unchanged = mishap == new Mishap() && headers.GetValueOrDefault("If-None-Match") == tag;
        var status = mishap.Status ?? (content is null ? 404 : unchanged ? 304 : 200);
        body = status == 200 ? body : [];
        Requests.Enqueue(new(name, target, headers, status, new(posted)));

        string?[] lines =
            [$"HTTP/1.1 {status} -", "Connection: close", $"ETag: {tag}", mishap.Unframed ? null : $"Content-Length: {body.Length}"];
        var head = string.Join("\r\n", lines.Append(mishap.Header).OfType<string>()) + "\r\n\r\n";
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(head), _closing.Token);
        await client.GetStream().WriteAsync(body.AsMemory(0, (int)(body.Length * mishap.Share)), _closing.Token);
        if (mishap.Stalls)
        {
            Stalled();
            await reader.ReadToEndAsync(_closing.Token);
        }
    }

    private byte[] IndexPage() => Encoding.UTF8.GetBytes("<!DOCTYPE html><a href='/about'>About</a>"
        + string.Concat(_files.Keys.Order(StringComparer.Ordinal).Select(name => $"<p><a href=\"{name}\">Download</a>")));
}

/// <summary>A request, and the status of its answer.</summary>
internal sealed record Served(string Name, string Target, IReadOnlyDictionary<string, string> Headers, int Status, string Body);

/// <summary>How one answer departs from the right one.</summary>
internal sealed record Mishap(int? Status = null, string? Header = null, string? Body = null)
{
    public static Mishap Stall { get; } = new() { Share = 0.5, Stalls = true };

    public static Mishap Truncate { get; } = new() { Share = 0.5 };

    public static Mishap TooManyRequests { get; } = new(429, "Retry-After: 1");

    public static Mishap ServerError { get; } = new(500);

    public static Mishap ErrorPage { get; } = new(200, Body: "<!DOCTYPE html><html><body><h1>Sorry, something went wrong</h1>");

    /// <summary>How much of the body is sent.</summary>
    public double Share { get; init; } = 1;

    public bool Stalls { get; init; }

    /// <summary>No length is given, so that only hanging up ends the body.</summary>
    public bool Unframed { get; init; }
}
