using System.Text.RegularExpressions;
using EpiFlow.Reports.Elements;
using EpiFlow.Reports.Pages;

namespace EpiFlow.Reports.Html;

/// <summary>Sets out the page model's pages and paragraphs, and mends their mentions of the workbook's sheets.</summary>
/// <param name="sheets">The names of all the workbook's pages.</param>
/// <param name="shown">Those that the brief has too, so that a mention can lead there.</param>
internal sealed class PageMarkup(IEnumerable<string> sheets, IReadOnlyCollection<string> shown)
{
    /// <summary>A longer table is folded away, so that the page stays short.</summary>
    private const int MaxOpenRows = 12;

    /// <summary>A longer one is left to the workbook.</summary>
    private const int MaxRows = 600;

    private readonly Regex _mention = new($@"\b({string.Join('|', sheets.Select(Regex.Escape))}) sheet\b");

    public static string IdOf(string page) => page.ToLowerInvariant().Replace(' ', '-');

    public IEnumerable<object> Text(string text) => _mention.Split(text).Select(object (part, index) =>
        index % 2 == 0 ? part
        : shown.Contains(part) ? new Element("a", $"{part} section").With("href", $"#{IdOf(part)}")
        : $"workbook's {part} sheet");

    public Element Of(Paragraph paragraph) => new(
        paragraph.Emphasis switch
        {
            Emphasis.Heading => "h3",
            Emphasis.Lead => "p.lead",
            Emphasis.Alert => "p.alert",
            _ => "p",
        },
        Text(paragraph.Text));

    public Element Of(Page page) => new Element(
        "section.page",
        new Element("h2", page.Title),
        page.Notes.Select(note => new Element("p.note", Text(note))),
        page.Paragraphs.Select(Of),
        new Element("div.charts", page.Charts.Concat(page.Panels).Select(FigureMarkup.Of)),
        page.Sections.Select(section => Of(section, page.Name)))
        .With("id", IdOf(page.Name));

    public static Element? Of(Section section, string page) => section.Table.RowCount switch
    {
        0 => null,
        <= MaxOpenRows => TableMarkup.Of(section.Table, section.Caption),
        <= MaxRows => new Element("details", new Element("summary", section.Caption), TableMarkup.Of(section.Table, null)),
        _ => new Element("p.note", $"{section.Caption}: see the workbook's {page} sheet."),
    };
}
