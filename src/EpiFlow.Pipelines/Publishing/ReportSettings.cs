using EpiFlow.Pipelines.Settings;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Publishing;

/// <summary>The <c>publish</c> section of a pipeline file, which names the forecast for a forecast hub.</summary>
internal static class ReportSettings
{
    /// <summary>Refuses a wrong section when the file is loaded, long before anything is published.</summary>
    /// <param name="publish">The section, which need not exist.</param>
    /// <param name="series">The names of the observed series.</param>
    public static void Check(Setting publish, IEnumerable<string> series)
    {
        publish.Only("team", "model", "location", "target");
        var names = publish.Entries.SelectMany(entry =>
            entry is ("target", { IsMap: true } targets) ? targets.Only([.. series]).Entries : [entry]);
        foreach (var (_, value) in names.Where(name => !name.Value.IsScalar || string.IsNullOrWhiteSpace(name.Value.Scalar)))
        {
            throw value.Expected("a name");
        }
    }

    /// <summary>The names in force. <c>publish.target</c> is the first series' target, or a map from series to targets.</summary>
    public static HubSettings Hub(IReadOnlyDictionary<string, string> settings, string pipeline, IReadOnlyList<string> series) => new(
        settings.GetValueOrDefault("publish.team", "epiflow"),
        settings.GetValueOrDefault("publish.model", pipeline),
        settings.GetValueOrDefault("publish.location", pipeline),
        series
            .Select((name, index) => (name, Target: settings.GetValueOrDefault($"publish.target.{name}")
                ?? (index == 0 ? settings.GetValueOrDefault("publish.target") : null)))
            .Where(entry => entry.Target is not null)
            .ToDictionary(entry => entry.name, entry => entry.Target!));
}
