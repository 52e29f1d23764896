using EpiFlow.Models.Compilation;

namespace EpiFlow.Models.Dynamics;

/// <summary>
/// The part of a model that passes a disease on. A transition written as an infection is transmission only if it closes a loop: those
/// whom it moves can go on to cause more of it. Any other, such as people who shield as deaths mount, only moves people.
/// </summary>
internal sealed class Transmission
{
    public Transmission(CompiledModel model)
    {
        // A class that nobody leaves, such as the dead, closes a loop only in a model that has no other.
        var left = model.Flows.Select(flow => flow.From).OfType<int>().ToHashSet();
        Flows = Loops(model, left.Contains) is { Count: > 0 } loops ? loops : Loops(model, _ => true);
        Forces = [.. model.Forces.Where(force => Flows.Any(flow => flow.Force == force.Slot))];
        InfectiousClasses = [.. Forces.SelectMany(force => force.Sources).Select(source => source.Class).Distinct()];
        var moves = Moves(model.Flows.Except(Flows));
        var afterInfection = Reachable(Flows.Select(flow => flow.To!.Value), moves);
        var beforeInfecting = Reachable(InfectiousClasses, moves.ConvertAll(move => (move.To, move.From)));
        InfectedClasses = [.. afterInfection.Intersect(beforeInfecting).Order()];

        var rest = model.Definition.Classes.ToList().IndexOf(model.Definition.Initial.Rest);
        var fromRest = Reachable([rest], Moves(model.Flows));
        var isOnePopulation = Flows.Any(flow => flow.From == rest) && Flows.All(flow => fromRest.Contains(flow.Driver));
        NaiveClass = isOnePopulation ? rest : null;
    }

    /// <summary>The flows that are new infections.</summary>
    public IReadOnlyList<Flow> Flows { get; }

    /// <summary>The forces of infection that drive them.</summary>
    public IReadOnlyList<Force> Forces { get; }

    public int[] InfectiousClasses { get; }

    /// <summary>The classes that can be reached after an infection, and from which an infectious one can be.</summary>
    public int[] InfectedClasses { get; }

    /// <summary>
    /// The susceptible class in which everyone would be before the disease came. Null if there is none, as with hosts and vectors.
    /// </summary>
    public int? NaiveClass { get; }

    private static List<Flow> Loops(CompiledModel model, Func<int, bool> mayInfect)
    {
        var causes = (
            from flow in model.Flows
            from force in model.Forces
            where force.Slot == flow.Force
            from source in force.Sources
            where mayInfect(source.Class)
            select (Flow: flow, Source: source.Class)).ToList();
        var links = Moves(model.Flows.Where(flow => flow.Force == model.One));
        links.AddRange(causes.Select(cause => (cause.Source, cause.Flow.To!.Value)));
        var closed = causes.Where(cause => Reachable([cause.Flow.To!.Value], links).Contains(cause.Source));
        return [.. closed.Select(cause => cause.Flow).Distinct()];
    }

    private static List<(int From, int To)> Moves(IEnumerable<Flow> flows) =>
        [.. flows.Where(flow => flow.Driver == flow.From && flow.To is not null).Select(flow => (flow.Driver, flow.To!.Value))];

    private static HashSet<int> Reachable(IEnumerable<int> start, List<(int From, int To)> links)
    {
        var reached = start.ToHashSet();
        for (var before = -1; before < reached.Count;)
        {
            before = reached.Count;
            reached.UnionWith([.. links.Where(link => reached.Contains(link.From)).Select(link => link.To)]);
        }

        return reached;
    }
}
