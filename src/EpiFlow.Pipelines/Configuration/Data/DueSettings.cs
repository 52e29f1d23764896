using EpiFlow.Ingest;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration.Data;

/// <summary>How often a source's publisher adds to it.</summary>
/// <param name="EveryDays">The days from one release to the next.</param>
/// <param name="GraceDays">How long after the end of the days that it adds a release may take to arrive.</param>
internal sealed record DueSettings(int EveryDays, int GraceDays)
{
    private const int MinDefaultGraceDays = 3;
    private const int MaxDays = 1000;

    private static readonly Dictionary<string, int> Words = new(StringComparer.OrdinalIgnoreCase)
    {
        ["daily"] = 1,
        ["weekly"] = 7,
        ["fortnightly"] = 14,
        ["monthly"] = 31,
    };

    /// <summary>Reads <c>weekly</c>, a number of days, or <c>{every: weekly, grace: 10}</c>. The grace defaults to two releases.</summary>
    public static DueSettings? Read(Setting due, SourceKind kind)
    {
        if (!due.Exists)
        {
            return null;
        }

        if (kind is SourceKind.Population or SourceKind.Contacts)
        {
            throw due.Error("a source without dates is never late. Remove this.");
        }

        var every = Days(due.IsMap ? due.Only("every", "grace")["every"] : due);
        var grace = Math.Max(2 * every, MinDefaultGraceDays);
        return new DueSettings(every, due.IsMap ? due["grace"].Integer(grace, max: MaxDays) : grace);
    }

    /// <summary>The last day on which data that end on <paramref name="lastDate"/> are not yet late.</summary>
    public DateOnly Deadline(DateOnly lastDate) => lastDate.AddDays(EveryDays + GraceDays);

    private static int Days(Setting every) =>
        Words.TryGetValue(every.Scalar, out var days) ? days
        : every.AsNumber() is not null ? every.Integer(min: 1, max: MaxDays)
        : throw every.Expected($"{string.Join(", ", Words.Keys)} or a number of days");
}
