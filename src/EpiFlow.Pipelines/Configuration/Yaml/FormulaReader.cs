using EpiFlow.Models.Definition;
using EpiFlow.Models.Expressions;

namespace EpiFlow.Pipelines.Configuration.Yaml;

/// <summary>Reads formulas, and notes the names that they use.</summary>
internal sealed class FormulaReader
{
    /// <summary>Each name, with the first setting that used it.</summary>
    public Dictionary<string, Setting> Used { get; } = [];

    public Formula Read(Setting setting, Formula? fallback = null)
    {
        if (!setting.IsScalar)
        {
            return !setting.Exists && fallback is not null ? fallback : throw setting.Expected("a number or a formula");
        }

        var formula = new Formula(setting.Scalar, setting.Position);
        foreach (var name in ExpressionParser.Names(formula))
        {
            Used.TryAdd(name, setting);
        }

        return formula;
    }
}
