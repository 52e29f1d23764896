namespace EpiFlow.Forecasts.Results;

/// <summary>The ways in which a release can look wrong.</summary>
internal enum FindingKind
{
    Jump,
    Collapse,

    /// <summary>A period has exactly the counts of the one before it.</summary>
    Repeat,

    /// <summary>The release ends in a run of zeros, as when periods that are still to come are filled in.</summary>
    Padding,

    /// <summary>The release has the previous release's counts under other dates.</summary>
    Shift,

    /// <summary>Most of the history differs from the previous release's.</summary>
    Rewrite,

    /// <summary>The population is suspiciously small for the counts.</summary>
    Population,
}

/// <summary>Something that screening found in a release.</summary>
/// <param name="Source">The source's name in the pipeline file.</param>
/// <param name="File">The release, by its path from the input folder.</param>
/// <param name="Region">The region's code; null in a pipeline without regions.</param>
/// <param name="Date">The last day of the first period concerned, or of the release where the whole of it is in doubt.</param>
/// <param name="SetAside">
/// True where the counts are almost surely wrong and were not used; false for a caution about counts that were.
/// </param>
/// <param name="Message">Whole sentences that name the file, the region and the date, and say what was done.</param>
internal sealed record DataFinding(
    string Source, string File, string? Region, DateOnly Date, FindingKind Kind, bool SetAside, string Message);
