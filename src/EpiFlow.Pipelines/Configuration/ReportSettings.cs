using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Configuration;

/// <summary>The <c>publish</c> section of a pipeline file, which names the forecast for its readers and for a hub.</summary>
internal static class ReportSettings
{
    /// <summary>The names in force. <c>target</c> is the first series' target, or a map from series to targets.</summary>
    /// <param name="publish">The section, which need not exist.</param>
    /// <param name="pipeline">The pipeline's name, which stands for the model and the location by default.</param>
    /// <param name="series">The names of the observed series.</param>
    public static HubSettings Read(Setting publish, string pipeline, IReadOnlyList<string> series)
    {
        publish.Only("team", "model", "location", "target", "disease", "place", "basis", "hub", "thresholds");
        return new HubSettings(
            Name(publish["team"]) ?? "epiflow",
            Name(publish["model"]) ?? pipeline,
            Name(publish["location"]) ?? pipeline,
            Targets(publish["target"], series));
    }

    /// <summary>What the section says is counted, and where. The data and the sources' settings fill in the rest.</summary>
    /// <param name="publish">The section, which need not exist.</param>
    /// <param name="disease">The ready-made model's disease, if the pipeline names one.</param>
    public static Subject ReadSubject(Setting publish, string? disease) =>
        new(Name(publish["disease"]) ?? disease, Name(publish["basis"]), Name(publish["place"]));

    private static Dictionary<string, string> Targets(Setting target, IReadOnlyList<string> series)
    {
        if (target.IsMap)
        {
            return target.Only([.. series]).Entries.ToDictionary(entry => entry.Name, entry => Name(entry.Value)!);
        }

        return Name(target) is { } name && series.Count > 0 ? new() { [series[0]] = name } : [];
    }

    private static string? Name(Setting name) =>
        !name.Exists ? null
        : name.IsScalar && !string.IsNullOrWhiteSpace(name.Scalar) ? name.Scalar
        : throw name.Expected("a name");
}
