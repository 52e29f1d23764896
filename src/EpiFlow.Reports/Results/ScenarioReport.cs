namespace EpiFlow.Reports.Results;

/// <summary>A change in activity that was forecast beside the model as it stands.</summary>
/// <param name="Activity">The factor on activity, as a number or a formula.</param>
/// <param name="From">The first day of the change.</param>
/// <param name="Setting">The contact setting that changes; null for all.</param>
internal sealed record ScenarioReport(string Name, string Description, string Activity, DateOnly From, string? Setting)
{
    /// <summary>The scenario that stands for the forecast itself.</summary>
    public const string Unchanged = "unchanged";
}
