using System.Globalization;
using EpiFlow.Inference.Forecasting;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Configuration;

/// <summary>The <c>forecast.scenarios</c> section of a pipeline file.</summary>
internal static class ScenarioSettings
{
    public static IReadOnlyList<Scenario> Read(Setting scenarios) => [.. scenarios.AllEntries.Select(each => Read(each.Name, each.Value))];

    /// <summary>All that affects a number, by dotted key.</summary>
    public static IEnumerable<(string Name, string Value)> Leaves(IEnumerable<Scenario> scenarios) => scenarios.SelectMany(each => new[]
    {
        (Key(each, "activity"), each.Activity.Text),
        (Key(each, "after"), Figures.Text(each.After)),
        (Key(each, "setting"), each.Setting ?? ""),
    });

    public static IEnumerable<(string Name, string Value)> Wording(IEnumerable<Scenario> scenarios) =>
        scenarios.Select(each => (Key(each, "description"), each.Description));

    /// <summary>The activity of a scenario for the ready-made model, which has no cohorts or settings for a formula to name.</summary>
    public static double Factor(Scenario scenario) =>
        double.TryParse(scenario.Activity.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var factor)
            && scenario.Setting is null
            ? factor
            : throw new PipelineException(
                scenario.Activity.Position,
                $"forecast.scenarios.{scenario.Name}: with the ready-made model, 'activity' is a number, and there is no 'setting'.");

    private static string Key(Scenario scenario, string setting) => $"forecast.scenarios.{scenario.Name}.{setting}";

    private static Scenario Read(string name, Setting scenario)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Equals(ScenarioReport.Unchanged, StringComparison.OrdinalIgnoreCase))
        {
            throw scenario.Error($"a scenario needs a name other than '{ScenarioReport.Unchanged}', which is the forecast without one.");
        }

        var activity = scenario.Only("activity", "after", "setting", "description")["activity"];
        return activity.AsNumber() < 0
            ? throw activity.Expected("a factor of 0 or more, such as 0.8 for a fall of 20%")
            : new(name, new FormulaReader().Read(activity))
            {
                After = scenario["after"].Integer(0, max: WindowSettings.MaxDays),
                Setting = scenario["setting"].TextOrNull(),
                Description = scenario["description"].Text(""),
            };
    }
}
