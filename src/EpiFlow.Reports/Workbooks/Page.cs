using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Workbooks;

/// <summary>
/// A workbook, as content with no layout. Its writer adds the contents after the first page, and the charts' cells at the end.
/// </summary>
internal sealed record Book(string Title, IReadOnlyList<Page> Pages)
{
    /// <summary>Printed at the foot of every page, so that a loose sheet of paper says where it came from.</summary>
    public string Footer { get; init; } = "";

    public DateTimeOffset Created { get; init; }
}

/// <summary>A sheet: its title in A1, then notes, charts and tables. With paragraphs, it is those with the charts beside them.</summary>
/// <param name="Name">The name on its tab.</param>
/// <param name="Title">What it shows, which the contents repeat.</param>
internal sealed record Page(string Name, string Title)
{
    /// <summary>What the contents say of it, where its title would not do.</summary>
    public string? Listed { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<Paragraph> Paragraphs { get; init; } = [];

    public IReadOnlyList<Chart> Charts { get; init; } = [];

    /// <summary>Small charts of one kind, three to a row, below the others.</summary>
    public IReadOnlyList<Chart> Panels { get; init; } = [];

    /// <summary>One with no rows is left out.</summary>
    public IReadOnlyList<Section> Sections { get; init; } = [];
}

/// <summary>A table under a caption.</summary>
internal sealed record Section(string Caption, Table Table)
{
    /// <summary>Whether it has filter buttons if it is long. They do not suit prose, a matrix or a chart's cells.</summary>
    public bool Filtered { get; init; } = true;

    /// <summary>Whether numbers from -1 to 1 are also shaded by size, as for correlations.</summary>
    public bool Shaded { get; init; }
}

internal sealed record Paragraph(string Text, Emphasis Emphasis = Emphasis.Body);

internal enum Emphasis
{
    Body,
    Heading,

    /// <summary>The sentence that answers a heading.</summary>
    Lead,

    /// <summary>Something that the reader must not miss.</summary>
    Alert,
}
