using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Configuration;

/// <summary>The <c>publish</c> section of a pipeline file, which names the forecast for a forecast hub.</summary>
internal static class ReportSettings
{
    /// <summary>Refuses a wrong section when the file is loaded, long before anything is published.</summary>
    /// <param name="publish">The section, which need not exist.</param>
    /// <param name="series">The names of the observed series.</param>
    public static void Check(Setting publish, IEnumerable<string> series)
    {
        publish.Only("team", "model", "location", "target");
        var names = publish.Entries
            .SelectMany(entry => entry is ("target", { IsMap: true } targets) ? targets.Only([.. series]).Entries : [entry])
            .Select(entry => entry.Value);
        if (names.FirstOrDefault(name => !name.IsScalar || string.IsNullOrWhiteSpace(name.Scalar)) is { } unfit)
        {
            throw unfit.Expected("a name");
        }
    }

    /// <summary>The names in force. <c>publish.target</c> is the first series' target, or a map from series to targets.</summary>
    public static HubSettings Hub(IReadOnlyDictionary<string, string> settings, string pipeline, IReadOnlyList<string> series)
    {
        return new(
            settings.GetValueOrDefault("publish.team", "epiflow"),
            settings.GetValueOrDefault("publish.model", pipeline),
            settings.GetValueOrDefault("publish.location", pipeline),
            series.Where(name => TargetOf(name) is not null).ToDictionary(name => name, name => TargetOf(name)!));

        string? TargetOf(string name) => settings.GetValueOrDefault($"publish.target.{name}")
            ?? (name == series[0] ? settings.GetValueOrDefault("publish.target") : null);
    }
}
