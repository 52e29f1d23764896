using EpiFlow.Forecasts.Decisions;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration;

/// <summary>Reads <c>publish.thresholds</c>: for each name, a number in the first series' units, or a map.</summary>
internal static class ThresholdSection
{
    public static IReadOnlyList<Threshold> Read(Setting thresholds, bool hasRegions) =>
        [.. thresholds.Entries.Select(each => Read(each.Name, each.Value, hasRegions))];

    private static Threshold Read(string name, Setting threshold, bool hasRegions)
    {
        if (!threshold.IsMap)
        {
            return new(name, Level(threshold));
        }

        threshold.Only("count", "rate", "regions");
        if (threshold["regions"].Exists && !hasRegions)
        {
            throw threshold["regions"].Error("the pipeline has no regions. Remove this.");
        }

        var isRate = threshold["rate"].Exists;
        return isRate == threshold["count"].Exists
            ? throw threshold.Error("give either 'count', or 'rate' per 100,000 people.")
            : new(name, Level(threshold[isRate ? "rate" : "count"]), isRate) { Regions = threshold["regions"].Texts() };
    }

    private static double Level(Setting level) =>
        level.AsNumber() is >= 0 and var value ? value : throw level.Expected("a number, 0 or more");
}
