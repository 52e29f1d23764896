using EpiFlow.Inference.Series;
using EpiFlow.Models;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration;

/// <summary>
/// Reads what a pipeline says of its disease. Its own values come first, then the outcome's, then those of the disease's file.
/// </summary>
internal static class DiseaseReader
{
    private const string Folder = "diseases";
    private const string ShippedFolder = $"pipelines/{Folder}/";

    /// <param name="disease">A name, or a map of values that may also give a <c>name</c>.</param>
    /// <param name="outcome">Which of a named disease's outcomes is counted.</param>
    /// <param name="pipeline">A file in the folder <c>diseases</c> beside it takes the place of a shipped one.</param>
    public static NaturalHistory Read(Setting disease, Setting outcome, PipelineFile pipeline)
    {
        if (disease.IsList)
        {
            throw disease.Expected("the name of a disease, or its 'generation_time' and 'delay'");
        }

        List<Setting> layers = disease.IsScalar
            ? []
            : [disease.Only("name", "generation_time", "immunity", "seasonality", "peak_day", "delay", "per_infection", "leading_delay")];
        if ((disease.IsScalar ? disease : disease["name"]) is { Exists: true } name)
        {
            var file = ReadFile(name, pipeline).Only("label", "generation_time", "immunity", "seasonality", "peak_day", "outcomes");
            if (outcome.Exists || !layers.Exists(layer => layer["delay"].Exists))
            {
                layers.Add(Outcome(outcome, file["outcomes"]).Only("delay", "per_infection", "leading_delay"));
            }

            layers.Add(file);
        }

        return FromLayers(layers);
    }

    /// <summary>The disease as a reader would name it; null where the pipeline gives only its values, or no disease.</summary>
    public static string? Label(Setting disease, PipelineFile pipeline) =>
        (disease.IsMap ? disease["name"] : disease) is { IsScalar: true } name ? ReadFile(name, pipeline)["label"].Text(name.Text()) : null;

    private static NaturalHistory FromLayers(List<Setting> layers)
    {
        var history = new NaturalHistory(Days(Value("generation_time")), Days(Value("delay")));
        var leadingDelay = Value("leading_delay").Exists ? Days(Value("leading_delay")) : (double?)null;

        // A leading delay that is too long only because the pipeline shortened the file's delay is no mistake: it takes its default.
        var firstWithDelays = layers.First(layer => layer["delay"].Exists || layer["leading_delay"].Exists);
        if (leadingDelay > history.DelayDays && firstWithDelays["leading_delay"].Exists)
        {
            throw Value("leading_delay")
                .Error("a leading series cannot be counted later than the outcome. Make it no longer than 'delay'.");
        }

        return history with
        {
            LeadingDelayDays = leadingDelay <= history.DelayDays ? leadingDelay : null,
            OutcomesPerInfection = Value("per_infection").Exists ? Share(Value("per_infection"), allowsZero: false) : null,
            ImmunityDays = Value("immunity").NumberAbove(0, history.ImmunityDays),
            Seasonality = Value("seasonality").Exists ? Share(Value("seasonality"), allowsZero: true) : 0,
            PeakDay = Value("peak_day").Integer((int)history.PeakDay, min: 1, max: 366),
        };

        Setting Value(string key) => layers.Select(layer => layer[key]).FirstOrDefault(value => value.Exists, layers[0][key]);
    }

    private static double Days(Setting setting) =>
        setting.AsNumber() is > 0 and var days ? days : throw setting.Expected("a mean time in days, above 0");

    private static double Share(Setting setting, bool allowsZero) =>
        setting.AsNumber() is { } share and >= 0 and <= 1 && (allowsZero || share > 0)
        ? share
        : throw setting.Expected(allowsZero ? "a number from 0 to 1, such as 0.1" : "a share above 0 and at most 1, such as 0.01");

    private static Setting Outcome(Setting outcome, Setting outcomes)
    {
        var names = outcomes.Entries.Select(entry => entry.Name).ToList();
        return names.Count == 0 ? throw outcomes.Expected("what can be counted, such as 'admissions: { delay: 7 }'")
            : outcome.Exists ? outcomes[outcome.OneOf(names, "outcome")]
            : throw outcome.Expected($"what the series counts: one of {string.Join(", ", names)}");
    }

    private static Setting ReadFile(Setting name, PipelineFile pipeline)
    {
        var folder = Path.Combine(Path.GetDirectoryName(pipeline.Location) ?? "", Folder);
        var local = !pipeline.IsShipped && Directory.Exists(folder) ? Directory.GetFiles(folder, "*.yaml") : [];
        List<PipelineFile> files =
        [
            .. local.Order(StringComparer.Ordinal).Select(path => new PipelineFile(path, IsShipped: false)),
            .. ShippedFiles.Under(ShippedFolder).Select(path => new PipelineFile(path, IsShipped: true)),
        ];
        var given = name.Text();
        return files.Find(file => file.Name.Equals(given, StringComparison.OrdinalIgnoreCase))?.Read() ?? throw name.Error(
            $"there is no disease '{given}'. {Spelling.Suggest(given, files.Select(file => file.Name).Distinct())} "
            + "For another, give its 'generation_time' and 'delay' in days.");
    }
}
