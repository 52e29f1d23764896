using System.Security.Cryptography;
using System.Text;
using EpiFlow.Reports.Elements;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;

namespace EpiFlow.Reports.Html;

/// <summary>
/// What every brief has: the first screen's frame, the other answers, the workbook's briefing pages, and the styles and the script inside
/// the file. Its content security policy lets it load nothing, and run only its own script.
/// </summary>
internal sealed class BriefDocument
{
    private static readonly string Styles = Resource("brief.css");
    private static readonly string Script = Resource("brief.js");

    private static readonly string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; "
        + $"form-action 'none'; script-src 'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Script)))}'";

    private readonly Document _document;
    private readonly List<Page> _pages;

    /// <param name="pages">Those of the workbook's pages that follow the answers.</param>
    /// <param name="others">The names of pages for which the brief has a section of its own.</param>
    public BriefDocument(Document document, IEnumerable<Page> pages, params string[] others)
    {
        _document = document;
        _pages = [.. pages];
        Summary = new Summary(document.Pages[0]);
        Markup = new PageMarkup(document.Pages.Select(page => page.Name), [.. others, .. _pages.Select(page => page.Name)]);
        Contents = [.. others, "Answers", .. _pages.Select(page => page.Name)];
    }

    public Summary Summary { get; }

    public PageMarkup Markup { get; }

    private IReadOnlyList<string> Contents { get; }

    /// <summary>The card that says whether to believe the forecast, with the chief doubts. The last paragraph has no doubt in it.</summary>
    public Element Verdict(CheckResult result, string? trackRecord) => new Element(
        $"section.card.verdict.{Cards.Tone(result)}",
        new Element("h2", Summary.Verdict.Question),
        Summary.Verdict.Paragraphs.SkipLast(1).Take(2).Select(Markup.Of),
        trackRecord is null ? null : new Element("p", trackRecord))
        .With("id", "verdict");

    /// <param name="main">The wide column of the first screen.</param>
    /// <param name="side">Its narrow column.</param>
    /// <param name="sections">What comes next, before the other answers.</param>
    public string Text(CheckResult result, object?[] main, object?[] side, params object?[] sections)
    {
        var page = Summary.Page;
        var header = new Element(
            "header",
            new Element("div", new Element("h1", page.Title), new Element("p.subject", page.Subtitle)),
            new Element("a", Cards.Badge(result)).With("href", "#verdict"));
        var top = new Element(
            $"div.top.{Cards.Tone(result)}",
            header,
            Summary.Alerts.Select(Markup.Of),
            new Element("div.columns", new Element("div.card", main), new Element("div.side", side)),
            page.Notes.Select(note => new Element("p.note", note)));
        var links = Contents.Select(name => new Element("a", name).With("href", $"#{PageMarkup.IdOf(name)}"));
        var contents = new Element("nav", links).With("aria-label", "Contents");
        var body = new Element(
            "body",
            new Element("main", top, contents, sections, Answers(), _pages.Select(Markup.Of)),
            new Element("footer", $"{_document.Footer}. The workbook and the CSV files of this run have the full detail."),
            new Element("script", new Verbatim(Script)));
        return $"<!DOCTYPE html>\n{new Element("html", Head(), body).With("lang", "en-GB")}\n";
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(BriefDocument).Assembly.GetManifestResourceStream($"Html/{name}")!);

        // A browser hashes the script with its line endings made plain.
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private Element Head() => new(
        "head",
        new Element("meta").With("charset", "utf-8"),
        new Element("meta").With("http-equiv", "Content-Security-Policy").With("content", Policy),
        new Element("meta").With("name", "viewport").With("content", "width=device-width, initial-scale=1"),
        new Element("title", _document.Title),
        new Element("link").With("rel", "icon").With("href", "data:,"),
        new Element("style", new Verbatim(Styles)));

    private Element Answers()
    {
        var answers = Summary.Answers.Append(Summary.Verdict)
            .Select(answer => new Element("div", new Element("h3", answer.Question), answer.Paragraphs.Select(Markup.Of)));
        return new Element("section.page", new Element("h2", "The answers in full"), new Element("div.answers", answers))
            .With("id", "answers");
    }
}
