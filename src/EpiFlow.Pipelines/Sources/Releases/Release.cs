using System.Text.Json.Serialization;

namespace EpiFlow.Pipelines.Sources.Releases;

/// <summary>What a release gave for all groups together in its last periods, newest first.</summary>
internal sealed record ReleaseTotals(DateOnly LastDate, double?[] Totals);

/// <summary>One file of a folder of releases or one vintage in a file, and the last day that it covers.</summary>
internal sealed record Release(string File, DateOnly LastDate)
{
    /// <summary>Its <c>as_of</c> date, where the file has such a column.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateOnly? Issued { get; init; }
}
