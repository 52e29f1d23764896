namespace EpiFlow.Pipelines.Stages;

/// <summary>What a run over regions has to say about them, with the failures first.</summary>
internal static class RegionWarnings
{
    private const int MaxNamed = 5;

    /// <summary>A warning that several regions share is given once, after their names.</summary>
    public static IReadOnlyList<string> Of(RunSteps steps)
    {
        var failures =
            from each in steps.Chosen
            where each.Failure is not null
            select (each.Region, Text: $"no forecast. {each.Failure!.Reason}");
        var others =
            from each in steps.Chosen
            from warning in each.Warnings
            select (each.Region, Text: warning);
        var grouped = failures.Concat(others).GroupBy(warning => warning.Text, warning => $"{warning.Region}");
        return [.. grouped.Select(same => $"{Names([.. same])}: {same.Key}"), .. steps.RegionWarnings];
    }

    private static string Names(string[] regions) =>
        string.Join(", ", regions.Take(MaxNamed)) + (regions.Length > MaxNamed ? $" and {regions.Length - MaxNamed} more" : "");
}
