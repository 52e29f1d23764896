using EpiFlow.Models;
using EpiFlow.Models.Expressions;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Stages.Modelling;

/// <summary>Holds the names that a model declares against those that its formulas use.</summary>
internal static class ModelNames
{
    private static readonly string[] Sections = ["parameters", "formulas", "walks", "schedules"];
    private static readonly string[] BuiltIn = ["t", "N", "pi"];

    /// <summary>Known only inside a prior, so never suggested.</summary>
    private static readonly string[] OfPriors = ["mean", "sd"];

    public static void Require(string name, Setting setting)
    {
        if (!ExpressionParser.IsName(name))
        {
            throw setting.Error($"'{name}' cannot be a name. Use letters, digits and underscores, and start with a letter.");
        }
    }

    /// <param name="supplied">The names that the data give.</param>
    /// <param name="used">Each name in a formula, with the first setting that has it.</param>
    public static void Check(
        Setting model, IReadOnlyList<string> supplied, IReadOnlyList<string> classes, IReadOnlyDictionary<string, Setting> used)
    {
        var declared = Declared(model, supplied);
        string[] known = [.. declared.Keys, .. supplied, .. classes, .. BuiltIn];
        if (used.Keys.Except(known).Except(OfPriors).FirstOrDefault() is { } unknown)
        {
            throw used[unknown].Error($"nothing is named '{unknown}'. {Spelling.Suggest(unknown, known)}");
        }

        // A misspelt override would otherwise add a value that nothing reads, and leave the intended one as it was.
        if (declared.Keys.Except(used.Keys).FirstOrDefault(name => Variant.IsOverride(declared[name])) is { } idle)
        {
            throw declared[idle].Error($"nothing in the model uses '{idle}'. {Spelling.Suggest(idle, declared.Keys.Intersect(used.Keys))}");
        }
    }

    private static Dictionary<string, Setting> Declared(Setting model, IReadOnlyList<string> supplied)
    {
        Dictionary<string, Setting> declared = [];
        foreach (var (name, setting) in Sections.SelectMany(section => model[section].Entries))
        {
            Require(name, setting);
            if (supplied.Contains(name) || !declared.TryAdd(name, setting))
            {
                var where = declared.TryGetValue(name, out var first) ? $"at {first.Position}" : "by the data";
                throw setting.Error($"'{name}' is already defined {where}. Rename one.");
            }
        }

        return declared;
    }
}
