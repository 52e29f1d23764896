using System.IO.Enumeration;
using AngleSharp.Html.Parser;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration.Data;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>Finds releases among the links of a web page.</summary>
internal static class IndexPage
{
    public const long MaxBytes = 16L << 20;

    /// <summary>In the page's order. A pattern is for a link's file name or, if it has a slash, for the end of its address.</summary>
    /// <exception cref="DownloadException">No link matches, as on an error page.</exception>
    public static IReadOnlyList<Uri> Links(string path, Uri address, IReadOnlyList<string> patterns)
    {
        using var stream = File.OpenRead(path);
        using var page = new HtmlParser().ParseDocument(stream);
        var root = Resolve(address, page.QuerySelector("base[href]")?.GetAttribute("href")) ?? address;
        var links = page.QuerySelectorAll("a[href]").Select(link => Resolve(root, link.GetAttribute("href"))).OfType<Uri>().ToList();
        var found = links.FindAll(link => patterns.Any(pattern => Matches(pattern, link)));
        return found.Count > 0 ? found : throw NoMatch(links, patterns);
    }

    private static DownloadException NoMatch(List<Uri> links, IReadOnlyList<string> patterns)
    {
        var files = links.Select(FileNames.Of).Where(Path.HasExtension).Distinct().ToList();
        var seen = files.Count > 0 ? $"It links to {Labels.List(files, patterns[0])}" : "It links to no files, and may be an error page";
        return new($"no link matches '{string.Join("' or '", patterns)}'. {seen}. Check 'url' and 'links'.") { IsTransient = true };
    }

    private static Uri? Resolve(Uri root, string? link) =>
        link is not null && Uri.TryCreate(root, link.Trim(), out var address) && Request.IsWeb(address) ? address : null;

    private static bool Matches(string pattern, Uri link) => pattern.Contains('/')
        ? new[] { UriPartial.Path, UriPartial.Query }.Any(
            part => FileSystemName.MatchesSimpleExpression($"*{pattern}", Uri.UnescapeDataString(link.GetLeftPart(part))))
        : FileSystemName.MatchesSimpleExpression(pattern, FileNames.Of(link));
}
