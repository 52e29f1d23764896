using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration.Data;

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
    public const int MaxPeriods = 28;

    public static IncompleteSettings? Read(Setting incomplete) => incomplete.Only("method", "periods").Exists
        ? new(incomplete["method"].Choice<IncompleteMethod>(IncompleteMethod.Estimate),
            incomplete["periods"].Integer(min: 1, max: MaxPeriods))
        : null;
}
