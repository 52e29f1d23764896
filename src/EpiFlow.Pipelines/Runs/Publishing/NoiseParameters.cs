using System.Text.RegularExpressions;
using EpiFlow.Models.Definition;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>Finds the names that size a model's noise, in its reports or in transmission.</summary>
internal static partial class NoiseParameters
{
    /// <summary>Every name in a formula for a noise or a dispersion, and in the formulas that those use.</summary>
    public static IReadOnlySet<string> Of(ModelDefinition model)
    {
        var pending = new Stack<Formula>(
        [
            .. model.Reporting.Values.SelectMany(reporting => new[] { reporting.Noise, reporting.SharedNoise, reporting.Dispersion }),
            .. model.Transitions.OfType<Infection>().SelectMany(infection => new[] { infection.SharedNoise, infection.Dispersion }),
        ]);
        HashSet<string> names = [];
        while (pending.TryPop(out var formula))
        {
            foreach (var name in Name().Matches(formula.Text).Select(match => match.Value))
            {
                if (names.Add(name) && model.Formulas.TryGetValue(name, out var used))
                {
                    pending.Push(used);
                }
            }
        }

        return names;
    }

    [GeneratedRegex(@"\b[\p{L}_]\w*")]
    private static partial Regex Name();
}
