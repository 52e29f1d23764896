using EpiFlow.Ingest;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration.Data;

internal enum Interpolation
{
    /// <summary>Each value holds for a whole period.</summary>
    Step,

    /// <summary>Values are joined by straight lines.</summary>
    Linear,
}

/// <summary>How a source of covariates becomes functions of time.</summary>
/// <param name="Interpolation">What holds between two dates.</param>
/// <param name="SmoothingDays">The width of a centred moving mean; 1 for none.</param>
/// <param name="IsKnownAhead">Its later values were known at any earlier date, as a calendar's are, so <c>--as-of</c> keeps them.</param>
internal sealed record CovariateSettings(Interpolation Interpolation, int SmoothingDays, bool IsKnownAhead)
{
    public static string[] Keys { get; } = ["interpolate", "smooth", "known_ahead"];

    /// <summary>Null for a source of any other kind.</summary>
    public static CovariateSettings? Read(Setting source, SourceKind kind)
    {
        if (kind != SourceKind.Covariates)
        {
            return Keys.Select(key => source[key]).FirstOrDefault(setting => setting.Exists) is { } misplaced
                ? throw misplaced.Error("only a source of kind covariates takes this. Remove it.")
                : null;
        }

        var days = source["smooth"].Integer(1, min: 1, max: SourceSettings.MaxPeriodDays);
        return new CovariateSettings(source["interpolate"].Choice<Interpolation>(Interpolation.Step), days, source["known_ahead"].Flag());
    }
}
