using EpiFlow.Models.Definition;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Priors;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Stages.Modelling;

/// <summary>Reads a model's parameters: a number or a list is fixed, and a map is a prior.</summary>
internal sealed class ParameterReader(IReadOnlyList<Cohort> cohorts, FormulaReader formulas)
{
    private enum Scope
    {
        Population,
        Cohort,
    }

    public List<ParameterDefinition> Inferred { get; } = [];

    public List<LabelledParameter> Labelled { get; } = [];

    public Dictionary<string, double[]> Fixed { get; } = [];

    public void Read(string name, Setting setting)
    {
        if (setting.IsMap)
        {
            ReadPrior(name, setting);
        }
        else
        {
            Fixed[name] = [.. Indices(setting.IsList).Select(cohort => Number(setting, cohort, Known(cohort)))];
        }
    }

    private void ReadPrior(string name, Setting setting)
    {
        setting.Only("prior", "mean", "sd", "bounds", "per", "label", "unit");
        var family = setting["prior"].Choice<PriorFamily>();
        var mean = setting["mean"];
        var sd = setting["sd"];
        var bounds = setting["bounds"].Items;
        if (bounds.Count != 2 && (setting["bounds"].Exists || family == PriorFamily.Uniform))
        {
            throw setting["bounds"].Expected("two values, as [lower, upper]");
        }

        if (family == PriorFamily.Uniform && (mean.Exists || sd.Exists))
        {
            throw setting.Error("a uniform prior has bounds only. Remove its mean and sd, or set them to null in a variant.");
        }

        if (family == PriorFamily.Exponential && sd.Exists)
        {
            throw sd.Error("an exponential prior has a mean only. Remove its sd, or use gamma.");
        }

        var listed = mean.IsList || sd.IsList || bounds.Any(bound => bound.IsList);
        var perCohort = setting["per"].Choice<Scope>(listed ? Scope.Cohort : Scope.Population) == Scope.Cohort;
        List<Prior> priors = [];
        foreach (var cohort in Indices(perCohort))
        {
            priors.Add(PriorOf(setting, family, cohort));
            var cohortName = cohort is { } index ? cohorts[index].Name : null;
            var fullName = cohortName is null ? name : $"{name}[{cohortName}]";
            Labelled.Add(new(fullName, cohortName, setting["label"].Text(""), setting["unit"].Text(""), priors[^1]));
        }

        Inferred.Add(new(name, priors, perCohort));
    }

    private Prior PriorOf(Setting setting, PriorFamily family, int? cohort)
    {
        var known = Known(cohort);
        if (family != PriorFamily.Uniform)
        {
            known["mean"] = Number(setting["mean"], cohort, known);
            known["sd"] = family == PriorFamily.Exponential ? known["mean"] : Number(setting["sd"], cohort, known);
        }

        var lower = Bound(0, double.NegativeInfinity);
        var upper = Bound(1, double.PositiveInfinity);
        return new(family, known.GetValueOrDefault("mean"), known.GetValueOrDefault("sd"), lower, upper,
            $"{setting.Position}: {setting.Key}");

        double Bound(int side, double open) => setting["bounds"].Items.ElementAtOrDefault(side) switch
        {
            null or { Exists: false } => open,
            { Scalar: "inf" or ".inf" } => double.PositiveInfinity,
            { Scalar: "-inf" or "-.inf" } => double.NegativeInfinity,
            var bound => Number(bound, cohort, known),
        };
    }

    /// <summary>Each cohort's index, or a single null for a value that all cohorts share.</summary>
    private IEnumerable<int?> Indices(bool perCohort) => perCohort ? Enumerable.Range(0, cohorts.Count).Cast<int?>() : [null];

    /// <summary>What the arithmetic in a parameter may use: the population, and the fixed parameters above it.</summary>
    private Dictionary<string, double> Known(int? cohort)
    {
        var known = Fixed
            .Where(entry => entry.Value.Length == 1 || cohort is not null)
            .ToDictionary(entry => entry.Key, entry => entry.Value[entry.Value.Length == 1 ? 0 : cohort!.Value]);
        if (cohort is not null || cohorts.Count == 1)
        {
            known["N"] = cohorts[cohort ?? 0].Population;
        }

        return known;
    }

    private double Number(Setting setting, int? cohort, Dictionary<string, double> known)
    {
        if (setting.IsList && cohort is { } index)
        {
            setting = setting.Items.Count == cohorts.Count
                ? setting.Items[index]
                : throw setting.Error(
                    $"expected one value, or one for each of the {cohorts.Count} cohorts, but found {setting.Items.Count}.");
        }

        var value = setting.AsNumber() ?? Arithmetic.Evaluate(formulas.Read(setting), known);
        return double.IsFinite(value) ? value : throw setting.Expected("a finite number");
    }
}
