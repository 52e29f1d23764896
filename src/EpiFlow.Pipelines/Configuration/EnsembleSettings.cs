using EpiFlow.Forecasts.Ensembles;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Configuration;

/// <summary>The <c>ensemble</c> section of a pipeline file: <c>true</c>, <c>false</c>, or its settings.</summary>
internal static class EnsembleSettings
{
    private static readonly string[] Members = [RunReport.AverageName, EnsembleReport.PooledName];

    /// <summary>Null for no ensemble. A pipeline with regions or the ready-made model has one unless it says otherwise.</summary>
    public static EnsembleOptions? Read(Setting root)
    {
        var section = root["ensemble"];
        if (!section.IsMap && !section.Flag(fallback: root["regions"].Exists || root["disease"].Exists))
        {
            return null;
        }

        foreach (var (name, variant) in root["variants"].AllEntries)
        {
            if (name is EnsembleReport.Name or EnsembleReport.PooledName)
            {
                throw variant.Error("the ensemble publishes a forecast of this name. Rename the variant, or set 'ensemble: false'.");
            }
        }

        var defaults = new EnsembleOptions();
        return !section.IsMap ? defaults : defaults with
        {
            Paths = section.Only("paths", "weights")["paths"].Integer(defaults.Paths, min: 100, max: 100_000),
            Weights = section["weights"].Exists ? ReadWeights(section["weights"].Only(Members)) : null,
        };
    }

    private static Dictionary<string, double> ReadWeights(Setting section)
    {
        var weights = section.Entries.ToDictionary(
            entry => entry.Name, entry => entry.Value.Number() >= 0 ? entry.Value.Number() : throw entry.Value.Expected("0 or more"));
        return weights.Values.Sum() > 0 ? weights : throw section.Error("give at least one member a weight above 0.");
    }
}
