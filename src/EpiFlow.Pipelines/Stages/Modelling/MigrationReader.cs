using EpiFlow.Models.Definition;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Stages.Observing;

namespace EpiFlow.Pipelines.Stages.Modelling;

/// <summary>Reads a transition with <c>to_cohort</c>, which moves the members of one class, or of several, between cohorts.</summary>
internal sealed class MigrationReader(FitData data, IReadOnlyList<string> classes, FormulaReader formulas)
{
    private const string Next = "next";

    public IEnumerable<Transition> Read(Setting transition)
    {
        transition.Only("from", "to", "to_cohort", "rate");
        var from = transition["from"];
        var to = transition["to"];
        if (from.Items.Count == 0)
        {
            throw from.Expected("the classes whose people change cohort, such as [S, I, R]");
        }

        if (data.Cohorts.Count == 1)
        {
            throw transition["to_cohort"].Error("the model has one cohort, so there is none to move to. Remove the transition.");
        }

        var weights = Weights(transition["to_cohort"]);
        var rate = formulas.Read(transition["rate"]);
        return [.. from.Items.Select(Class).Distinct().Select(name => new Migration(name, to.Exists ? Class(to) : name, rate, weights))];
    }

    private double[][] Weights(Setting destination)
    {
        if (destination.IsMap)
        {
            return data.Matrices[destination.Only("matrix")["matrix"].OneOf(data.Matrices.Keys, "matrix")];
        }

        var names = data.Cohorts.Select(cohort => cohort.Name).ToList();
        var named = names.IndexOf(destination.OneOf([.. names, Next], "cohort"));
        return [.. names.Select((_, i) => names.Select((_, j) => j == (named >= 0 ? named : i + 1) ? 1.0 : 0).ToArray())];
    }

    private string Class(Setting setting) => setting.OneOf(classes, "class");
}
