using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Pages;

/// <summary>A title, then notes, charts and tables. With paragraphs, it is those with the charts beside them.</summary>
/// <param name="Name">A short name, such as a sheet's tab has.</param>
/// <param name="Title">What it shows, which the contents repeat.</param>
internal sealed record Page(string Name, string Title)
{
    /// <summary>What is counted and where, in one line under the title.</summary>
    public string? Subtitle { get; init; }

    /// <summary>What the contents say of it, where its title would not do.</summary>
    public string? Listed { get; init; }

    /// <summary>Whether it is for the modeller, and no part of a briefing.</summary>
    public bool Technical { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<Paragraph> Paragraphs { get; init; } = [];

    public IReadOnlyList<Chart> Charts { get; init; } = [];

    /// <summary>Small charts of one kind, in a grid below the others.</summary>
    public IReadOnlyList<Chart> Panels { get; init; } = [];

    /// <summary>One with no rows is left out.</summary>
    public IReadOnlyList<Section> Sections { get; init; } = [];
}

/// <summary>A table under a caption.</summary>
internal sealed record Section(string Caption, Table Table)
{
    /// <summary>Whether a reader may sort and filter its rows. That does not suit prose or a matrix.</summary>
    public bool Sortable { get; init; } = true;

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
