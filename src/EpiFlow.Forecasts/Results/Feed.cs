namespace EpiFlow.Forecasts.Results;

/// <summary>A source that says how often it is due, and how far its data go.</summary>
/// <param name="File">Its newest release, by the path from the input folder.</param>
/// <param name="LastDate">The last day that the data cover.</param>
/// <param name="Deadline">The last day on which it is not yet late without newer data.</param>
internal sealed record Feed(string Source, string File, DateOnly LastDate, DateOnly Deadline)
{
    /// <summary>Days are those of UTC.</summary>
    public bool IsLate(DateTimeOffset now) => DateOnly.FromDateTime(now.UtcDateTime) > Deadline;

    /// <summary>What to say once it is late.</summary>
    public string Complaint() => FormattableString.Invariant(
        $"The source '{Source}' is late: its data, in {File}, end on {LastDate:O}, and newer ones were due by {Deadline:O}.");
}
