using System.Text.Json.Serialization;
using Microsoft.Data.Analysis;

namespace EpiFlow.Ingest.Tables;

/// <summary>What was read from a file, in one shape for each kind of data whatever the file's layout. A missing value is null.</summary>
internal sealed record TidyTable([property: JsonConverter(typeof(FrameConverter))] DataFrame Frame)
{
    /// <summary>A table without rows, to describe one whose counts are held elsewhere.</summary>
    public static TidyTable Empty => new(new DataFrame());

    /// <summary>Where in the file the table was found, in words.</summary>
    public string Origin { get; init; } = "";

    /// <summary>How deaths were dated, where the file says.</summary>
    public Basis? Basis { get; init; }

    /// <summary>What the deaths were from, in words such as "all causes", where the file or the settings say.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Cause { get; init; }

    /// <summary>The days between one count and the next; 0 for a table without periods.</summary>
    public int PeriodDays { get; init; }

    /// <summary>False where the file numbers its days, so that the frame's dates are only nominal.</summary>
    public bool Dated { get; init; } = true;

    /// <summary>The file held running totals, from which these counts per period were worked out.</summary>
    public bool WasCumulative { get; init; }

    /// <summary>The file's own totals over all groups, by the period's last day.</summary>
    public IReadOnlyDictionary<DateOnly, double> Totals { get; init; } = new Dictionary<DateOnly, double>();

    /// <summary>What was found and how it was read, one "Topic: fact" a line. <c>read --explain</c> and the report print it.</summary>
    public IReadOnlyList<string> Explanation { get; init; } = [];

    /// <summary>What was assumed or repaired, and what looks wrong.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
