using EpiFlow.Models.Definition;
using EpiFlow.Models.Expressions;

namespace EpiFlow.Models.Compilation;

/// <summary>A <see cref="CountsStart"/> with its names resolved, and the classes that it fills.</summary>
internal sealed class CountsStartPlan
{
    /// <param name="model">With its flows and filters.</param>
    /// <param name="given">The classes whose starting numbers come from elsewhere.</param>
    public CountsStartPlan(CountsStart start, CompiledModel model, Symbols symbols, IEnumerable<int> given)
    {
        var position = model.Definition.Initial.Position;
        if (model.Definition.Likelihood != LikelihoodKind.Restart)
        {
            throw new ModelException(position, "a start from the counts needs fit.likelihood: restart. Set that, or start on the mode.");
        }

        var names = model.Filters.Select(filter => filter.Series.Name).ToList();
        Series = start.Series is null ? 0 : names.IndexOf(start.Series);
        if (Series < 0)
        {
            throw new ModelException(position, $"unknown series '{start.Series}'. {Spelling.Suggest(start.Series!, names)}");
        }

        var infections = model.Flows.Where(flow => flow.Force != model.One).ToList();
        var susceptible = infections.Select(flow => flow.Driver).ToHashSet();
        var held = susceptible.Union(given).ToHashSet();
        Entered = [.. infections.Select(flow => flow.To!.Value).Except(held)];
        Classes = [.. Reachable(model, Entered, held).Where(index => IsTransient(model, index, susceptible)).Order()];
        if (!Entered.Intersect(Classes).Any())
        {
            throw new ModelException(
                position, "a start from the counts fills the classes that infections lead to, but the model has no infection, or gives "
                + "those classes as values. Remove the values, or from_counts.");
        }

        Uncertainty = symbols.AtStart(start.Uncertainty, "the uncertainty of the start");
        Unseen = new Fault(
            position, $"the infected people at the start add nothing to the first counts of '{names.ElementAtOrDefault(Series)}', so "
            + "those cannot set their number. Name another series, or start the window where it has counts.");
    }

    /// <summary>The index of the series whose first counts set the size.</summary>
    public int Series { get; }

    /// <summary>The classes that infections lead to.</summary>
    public int[] Entered { get; }

    /// <summary>The classes that are filled: those which people pass through after an infection.</summary>
    public int[] Classes { get; }

    public Node Uncertainty { get; }

    public Fault Unseen { get; }

    private static HashSet<int> Reachable(CompiledModel model, int[] start, HashSet<int> held)
    {
        var reached = start.ToHashSet();
        for (var before = -1; before < reached.Count;)
        {
            before = reached.Count;
            var next = model.Flows.Where(flow => flow.From is { } from && reached.Contains(from)).Select(flow => flow.To).OfType<int>();
            reached.UnionWith([.. next.Except(held)]);
        }

        return reached;
    }

    /// <summary>Whether a class is a stage of the illness. One that people leave only by dying or by losing immunity is not.</summary>
    private static bool IsTransient(CompiledModel model, int index, HashSet<int> susceptible)
    {
        var exits = model.Flows.Where(flow => flow.From == index && flow.To != index).ToList();
        var isInfectious = model.Forces.SelectMany(force => force.Sources).Any(source => source.Class == index);
        var isObserved = model.Filters.SelectMany(filter => filter.Rows).SelectMany(row => row).Any(cell => cell.Slot == index);
        return isInfectious || exits.Exists(flow => isObserved || (flow.To is { } to && !susceptible.Contains(to)));
    }
}
