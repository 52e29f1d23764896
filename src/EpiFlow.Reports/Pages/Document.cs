namespace EpiFlow.Reports.Pages;

/// <summary>A report as content with no layout. Each writer decides how to set it out.</summary>
internal sealed record Document(string Title, IReadOnlyList<Page> Pages)
{
    /// <summary>Printed at the foot of every page, so that a loose sheet of paper says where it came from.</summary>
    public string Footer { get; init; } = "";

    public DateTimeOffset Created { get; init; }
}
