using System.Collections.Concurrent;
using PuppeteerSharp;

namespace EpiFlow.Reports.Tests.Html;

/// <summary>Headless Chromium from the path, started when a test first needs it. Tests are skipped where there is none.</summary>
public sealed class Chromium : IAsyncDisposable
{
    public const int Desktop = 1280;
    public const int Phone = 360;

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    /// <summary>These keep the browser itself off the network.</summary>
    private static readonly string[] Flags =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
        "--disable-sync",
    ];

    private readonly ConcurrentQueue<string> _faults = new();
    private IBrowser? _browser;

    /// <summary>Each request that left a page, script that failed, and breach of a page's policy, since the last page was opened.</summary>
    public IReadOnlyCollection<string> Faults => _faults;

    public async Task<IPage> Open(string path, int width, bool scripts = true)
    {
        _browser ??= await Launch();
        _faults.Clear();
        var address = new Uri(path).AbsoluteUri;
        var page = await _browser.NewPageAsync();
        page.DefaultTimeout = page.DefaultNavigationTimeout = 180_000;
        page.PageError += (_, error) => _faults.Enqueue(error.Message);
        page.Console += (_, entry) => _faults.Enqueue(entry.Message.Text);
        page.Request += (_, sent) =>
        {
            if (sent.Request.Url != address && !sent.Request.Url.StartsWith("data:", StringComparison.Ordinal))
            {
                _faults.Enqueue(sent.Request.Url);
            }
        };
        await page.SetJavaScriptEnabledAsync(scripts);
        await page.SetViewportAsync(new() { Width = width, Height = 800 });
        await page.GoToAsync(address);
        return page;
    }

    public ValueTask DisposeAsync() => _browser?.DisposeAsync() ?? ValueTask.CompletedTask;

    private static Task<IBrowser> Launch()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var program = Names.SelectMany(_ => folders, (name, folder) => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(program is null, "Needs Chromium on the path.");

        // Chromium will not start as root with its sandbox on.
        string[] flags = !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess ? [.. Flags, "--no-sandbox"] : Flags;
        return Puppeteer.LaunchAsync(new() { ExecutablePath = program, Args = flags, Timeout = 180_000 });
    }
}
