using System.Globalization;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Stages;

/// <summary>Lists a model and its data under the keys of the pipeline file. Labels, comments and places are no part of either.</summary>
internal static class ModelDependencies
{
    public static Dependencies AddWindow(this Dependencies dependencies, ObserveResult data)
    {
        dependencies.Add("window.start", data.Start.ToString("O", CultureInfo.InvariantCulture));
        dependencies.Add("window.periods", $"{(data.Fitted.Series is [var first, ..] ? first.Values.Count : 0)}");
        return data.Fitted.Series.Aggregate(
            dependencies, (all, series) => all.AddContent($"observations.{series.Name} in the window", series));
    }

    public static Dependencies AddModel(this Dependencies dependencies, ModelDefinition model)
    {
        dependencies.AddContent("cohorts", model.Cohorts).AddContent("model.classes", model.Classes);
        if (model.Likelihood != LikelihoodKind.Path)
        {
            dependencies.Add("fit.likelihood", StoredJson.Word(model.Likelihood));
        }

        foreach (var parameter in model.Parameters)
        {
            dependencies.AddContent($"model.parameters.{parameter.Name}", parameter);
        }

        foreach (var (name, values) in ByName(model.Constants))
        {
            var text = string.Join(", ", values.Select(value => value.ToString(CultureInfo.InvariantCulture)));
            dependencies.Add($"model.parameters.{name}", text);
        }

        foreach (var (name, formula) in ByName(model.Formulas))
        {
            dependencies.AddContent($"model.formulas.{name}", formula);
        }

        foreach (var (name, walk) in model.Walks)
        {
            dependencies.AddContent($"model.walks.{name}", walk);
        }

        foreach (var (name, reporting) in ByName(model.Reporting))
        {
            dependencies.AddContent($"model.reporting.{name}", reporting);
        }

        foreach (var contacts in model.Contacts)
        {
            dependencies.AddContent($"model.contacts.{contacts.Name}", contacts);
        }

        dependencies.AddContent("model.transitions", model.Transitions).AddContent("model.initial", model.Initial);
        return dependencies.AddInputs(model.Inputs);
    }

    /// <summary>The first release read a changing ascertainment only at each period's end, so its fits of such models are stale.</summary>
    public static Dependencies AddAveragedAscertainment(this Dependencies dependencies, CompiledModel model) =>
        model.Filters.Any(filter => filter.Reports?.TimedAscertainment is not null)
            ? dependencies.Add("a changing ascertainment", "averaged over each period")
            : dependencies;

    public static Dependencies AddInputs(this Dependencies dependencies, IReadOnlyDictionary<string, InputSeries> inputs) =>
        ByName(inputs).Aggregate(dependencies, (all, input) => all.AddContent($"the input series {input.Key}", input.Value));

    private static IEnumerable<KeyValuePair<string, T>> ByName<T>(IReadOnlyDictionary<string, T> entries) =>
        entries.OrderBy(entry => entry.Key, StringComparer.Ordinal);
}
