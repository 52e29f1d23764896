namespace EpiFlow.Ingest;

/// <summary>What a reader has to say of a table: warnings, which are always shown, and the facts that <c>--explain</c> lists.</summary>
/// <param name="warnings">Where the warnings go, if not into a list of its own.</param>
internal sealed class ReadLog(ICollection<string>? warnings = null)
{
    private readonly List<string> _notes = [];

    public ICollection<string> Warnings { get; } = warnings ?? [];

    /// <summary>The facts, each once and in the order in which they were found.</summary>
    public IReadOnlyList<string> Explanation => [.. _notes.Distinct()];

    public void Warn(string place, string problem) => Warnings.Add($"{place}: {problem}");

    public void Note(string topic, string fact) => _notes.Add($"{topic}: {fact}.");

    /// <summary>Something that the file counts and the table does not, which is both a warning and a fact.</summary>
    public void LeftOut(string place, string what)
    {
        Warn(place, $"{what}.");
        Note("Left out", what);
    }
}
