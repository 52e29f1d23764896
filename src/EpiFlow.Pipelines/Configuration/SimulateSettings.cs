using EpiFlow.Models.Simulation;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration;

/// <summary>The <c>simulate</c> section of a pipeline file.</summary>
/// <param name="Variant">The variant to draw from where the command line names none.</param>
/// <param name="Periods">How many periods to draw; null for the window's and the forecast's.</param>
/// <param name="PeriodDays">The days in a period of a series that does not set its own. At least 1.</param>
/// <param name="Method">How events are drawn.</param>
/// <param name="Parameters">Values by name, which can be read only once the model is known.</param>
internal sealed record SimulateSettings(string? Variant, int? Periods, int PeriodDays, SimulationMethod Method, Setting Parameters)
{
    public static SimulateSettings Read(Setting section, IEnumerable<string> variants)
    {
        section.Only("variant", "periods", "period_days", "method", "parameters");
        return new(
            section["variant"].IfGiven()?.OneOf(variants, "variant"),
            section["periods"].IfGiven()?.Integer(min: 1, max: 10_000),
            section["period_days"].Integer(WindowSettings.WeekDays, min: 1, max: SourceSettings.MaxPeriodDays),
            section["method"].Choice<SimulationMethod>(SimulationMethod.Auto),
            section["parameters"]);
    }

    /// <summary>The given values, by the names that results use. One for another variant's parameter is passed over.</summary>
    /// <param name="names">The parameters of the model to draw from.</param>
    /// <param name="inferredElsewhere">The parameters to which any variant gives a prior.</param>
    public Dictionary<string, double> ValuesFor(IReadOnlyList<string> names, IEnumerable<string> inferredElsewhere)
    {
        Dictionary<string, double> values = [];
        Parameters.Only([.. inferredElsewhere, .. names]);
        foreach (var (name, setting) in Parameters.Entries)
        {
            var targets = Enumerable.Range(0, names.Count).Where(k => names[k] == name || names[k].Split('[')[0] == name).ToList();
            var given = setting.Numbers();
            if (targets.Count > 0 && given.Length != 1 && given.Length != targets.Count)
            {
                throw setting.Expected(targets.Count == 1 ? "one number" : $"one number, or one for each of the {targets.Count} cohorts");
            }

            foreach (var (position, target) in targets.Index())
            {
                values[names[target]] = given[given.Length == 1 ? 0 : position];
            }
        }

        return values;
    }
}
