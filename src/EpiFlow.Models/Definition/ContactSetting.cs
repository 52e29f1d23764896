namespace EpiFlow.Models.Definition;

/// <summary>
/// Contacts in one setting, such as home or work. A person of cohort i has
/// <c>Scale[i] · Activity[i] · Matrix[i][j] · Activity[j]</c> contacts a day with cohort j.
/// </summary>
internal sealed record ContactSetting(string Name, double[][] Matrix)
{
    /// <summary>How active each cohort is. A contact needs both people, so it acts twice.</summary>
    public Formula Activity { get; init; } = 1;

    /// <summary>A factor that acts once on the whole setting.</summary>
    public Formula Scale { get; init; } = 1;
}
