using EpiFlow.Pipelines.Settings;

namespace EpiFlow.Pipelines.Data.Settings;

internal enum IncompleteMethod
{
    /// <summary>Allow for the share that earlier releases lacked.</summary>
    Estimate,

    /// <summary>Treat the periods as missing.</summary>
    Drop,
}

/// <summary>What to do about a series' newest periods, which later releases will add to.</summary>
internal sealed record IncompleteSettings(IncompleteMethod Method, int Periods)
{
    public const int MostPeriods = 28;

    public static IncompleteSettings? Read(Setting incomplete) => incomplete.Only("method", "periods").Exists
        ? new(incomplete["method"].Choice<IncompleteMethod>(IncompleteMethod.Estimate),
            incomplete["periods"].Integer(least: 1, most: MostPeriods))
        : null;
}
