using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration;

/// <summary>The <c>backtest</c> section of a pipeline file.</summary>
/// <param name="First">No origin is earlier.</param>
/// <param name="Last">No origin is later.</param>
/// <param name="Split">Origins up to this date and after it are also summarised apart.</param>
/// <param name="Horizons">How many periods after each origin are scored.</param>
internal sealed record BacktestSettings(DateOnly? First, DateOnly? Last, DateOnly? Split, int Horizons)
{
    /// <param name="backtest">The section.</param>
    /// <param name="horizons">The default, where it is not 3.</param>
    public static BacktestSettings Read(Setting backtest, int? horizons)
    {
        backtest.Only("first", "last", "split", "horizons");
        var settings = new BacktestSettings(
            backtest["first"].IfGiven()?.Date(),
            backtest["last"].IfGiven()?.Date(),
            backtest["split"].IfGiven()?.Date(),
            backtest["horizons"].Integer(horizons ?? 3, min: 1, max: 100));
        return settings.First > settings.Last ? throw backtest["last"].Expected("a date on or after 'backtest.first'") : settings;
    }
}
