namespace EpiFlow.Reports.Hubs;

/// <summary>One forecast as a hub names it.</summary>
/// <param name="Ids">Its value in each of the columns that identify a task, in the file's order. Null is written as <c>NA</c>.</param>
/// <param name="Quantiles">By rising level.</param>
internal sealed record HubTask(OrderedDictionary<string, string?> Ids, IReadOnlyList<HubQuantile> Quantiles)
{
    public const string Target = "target";
    public const string Horizon = "horizon";
    public const string TargetEndDate = "target_end_date";
    public const string Location = "location";
}

internal sealed record HubQuantile(double Level, double Value);
