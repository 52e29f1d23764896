using EpiFlow.Models.Definition;
using EpiFlow.Models.Priors;

namespace EpiFlow.Pipelines.Stages.Modelling;

/// <summary>A variant's model, with the words that results use for it. Only <paramref name="Definition"/> affects the fit.</summary>
/// <param name="Name">The variant's name.</param>
/// <param name="Definition">The model, with its input series as far as the data go.</param>
/// <param name="Parameters">Every inferred value, in the order of a fit's and a sample's arrays.</param>
internal sealed record VariantModel(string Name, ModelDefinition Definition, IReadOnlyList<LabelledParameter> Parameters)
{
    /// <summary>What sets the variant apart, in words; empty where the file does not say.</summary>
    public string Description { get; init; } = "";

    /// <summary>Only the forecast stage reads them.</summary>
    public IReadOnlyList<DerivedQuantity> Derived { get; init; } = [];

    /// <summary>The classes in words, where the file gives them.</summary>
    public IReadOnlyDictionary<string, string> ClassLabels { get; init; } = new Dictionary<string, string>();
}

/// <param name="Name">As results list it, such as <c>beta[75+]</c>.</param>
/// <param name="Cohort">Null for a parameter that all cohorts share.</param>
/// <param name="Label">Its meaning in words, without the cohort; empty where the file does not say.</param>
/// <param name="Unit">Empty where it has none.</param>
/// <param name="Prior">Its prior.</param>
internal sealed record LabelledParameter(string Name, string? Cohort, string Label, string Unit, Prior Prior)
{
    /// <summary>For a step of a random walk, the walk in words and the day on which the step ends.</summary>
    public (string Walk, double Day)? Step { get; init; }
}
