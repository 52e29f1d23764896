namespace EpiFlow.Ingest;

/// <summary>Input that cannot be used. The message gives the place, the cause and the remedy, and is shown to the user as it is.</summary>
internal sealed class InputException(string place, string problem) : Exception(place.Length == 0 ? problem : $"{place}: {problem}")
{
    public string Position { get; } = place;

    public string Problem { get; } = problem;

    /// <summary>
    /// The file is sound but holds no table of the kind asked for, as with a release from before the table was first published.
    /// A folder of releases passes over such a file; it stops at any other fault.
    /// </summary>
    public bool TableAbsent { get; init; }

    /// <summary>The table is larger than any reader takes, so there is no use in trying another.</summary>
    public bool IsPastLimit { get; init; }

    /// <summary>
    /// Where the table is absent, the last date of the file's other tables: a late one means that the publisher has moved it.
    /// </summary>
    public DateOnly? LastDateSeen { get; init; }
}
