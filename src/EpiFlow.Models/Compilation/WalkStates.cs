using EpiFlow.Models.Definition;
using EpiFlow.Models.Expressions;

namespace EpiFlow.Models.Compilation;

/// <summary>
/// Lays out the walks that are states of the filter, in the slots after the classes, and writes their equations as flows.
/// A level or trend for each cohort fills a slot. Shared ones take one place each, side by side, which keeps the covariance small.
/// </summary>
internal sealed class WalkStates
{
    private const double DaysPerWeek = 7;

    private readonly ExpressionGraph _graph;
    private readonly int _firstSlot;
    private readonly Dictionary<string, (RandomWalk Walk, Cells Level, Cells? Trend)> _walks = [];
    private Cells? _lastShared;

    public WalkStates(ModelDefinition model, ExpressionGraph graph)
    {
        _graph = graph;
        _firstSlot = model.Classes.Count;
        foreach (var (name, walk) in model.Walks.Where(walk => walk.Value.State is not null))
        {
            if (model.Likelihood != LikelihoodKind.Restart)
            {
                throw new ModelException(
                    walk.Sd.Position, $"the walk '{name}' is a state of the filter, which needs fit.likelihood: restart. Set that.");
            }

            var level = Allocate(walk.State!.PerCohort);
            _walks[name] = (walk, level, walk.State.TrendSd is null ? null : Allocate(walk.State.PerCohort));
        }
    }

    /// <summary>How many slots they take.</summary>
    public int Slots { get; private set; }

    /// <summary>A walk's level, as formulas read it.</summary>
    public Node this[string name] => Read(_walks[name].Level);

    /// <summary>One for each slot.</summary>
    public IEnumerable<Flow> Flows(Symbols symbols, int one) =>
        from equation in _walks.SelectMany(walk => Equations(walk.Key, symbols)).ToList()
        group equation by equation.Cells.Slot into slot
        select new Flow(Gather(slot.Select(each => (each.Cells, each.Drift))), one, one, From: null, Into: [slot.Key])
        {
            VarianceRate = Gather(slot.Select(each => (each.Cells, each.Variance))),
            IsDiffusion = true,
        };

    /// <summary>The standard deviation on day 0 of each level that is not known then.</summary>
    public IEnumerable<(int Slot, int Cohort, Node Sd)> StartSds(Symbols symbols) =>
        from walk in _walks
        let sd = symbols.AtStart(walk.Value.Walk.State!.StartSd, $"the starting sd of the walk '{walk.Key}'")
        where !sd.Is(0)
        from cohort in Enumerable.Range(walk.Value.Level.First, walk.Value.Level.Count)
        select (walk.Value.Level.Slot, cohort, sd);

    private Cells Allocate(bool perCohort)
    {
        if (perCohort)
        {
            return new(_firstSlot + Slots++, 0, _graph.Cohorts);
        }

        return _lastShared = _lastShared is { } last && last.First + 1 < _graph.Cohorts
            ? last with { First = last.First + 1 }
            : new Cells(_firstSlot + Slots++, 0, 1);
    }

    private IEnumerable<(Cells Cells, Node Drift, Node Variance)> Equations(string name, Symbols symbols)
    {
        var (walk, level, trend) = _walks[name];
        var state = walk.State!;
        var begun = _graph.Apply(Operation.Step, _graph.Time, symbols.Fixed(walk.From, $"the first day of the walk '{name}'"));
        var drift = Decay(level, state.RevertsIn, "reversion");
        if (trend is not null)
        {
            drift = _graph.Apply(Operation.Add, drift, Daily(Read(trend)));
            yield return (trend, Decay(trend, state.FadesIn, "fading"), Variance(state.TrendSd!, "trend's sd"));
        }

        yield return (level, drift, Variance(walk.Sd, "sd"));

        Node Decay(Cells cells, Formula? days, string what)
        {
            if (days is null)
            {
                return _graph.Number(0);
            }

            var rate = Compile(days with { Text = $"1 / ({days.Text})" }, $"rate of {what}");
            return _graph.Apply(Operation.Multiply, _graph.Apply(Operation.Subtract, _graph.Number(0), rate), Read(cells));
        }

        Node Variance(Formula formula, string what)
        {
            var sd = Compile(formula, what);
            return _graph.Apply(Operation.Multiply, Daily(_graph.Apply(Operation.Multiply, sd, sd)), begun);
        }

        Node Compile(Formula formula, string what)
        {
            var node = symbols.AtStart(formula, $"the {what} of the walk '{name}'");
            return node.Operation == Operation.Spread ? node.Left!
                : state.PerCohort ? node
                : throw new ModelException(
                    formula.Position, $"the {what} of the walk '{name}' differs by cohort, but the walk is shared. Add per: cohort.");
        }
    }

    private Node Daily(Node weekly) => _graph.Apply(Operation.Divide, weekly, _graph.Number(DaysPerWeek));

    private Node Read(Cells cells) =>
        cells.Count > 1 ? _graph.State(cells.Slot) : _graph.Total(_graph.State(cells.Slot), cells.First, 1);

    /// <summary>A value for each place in a slot, from the values of those that share it.</summary>
    private Node Gather(IEnumerable<(Cells Cells, Node Value)> parts) => _graph.Spread(parts
        .Select(part => _graph.Apply(Operation.Multiply, Mask(part.Cells), part.Value))
        .Aggregate((sum, term) => _graph.Apply(Operation.Add, sum, term)));

    private Node Mask(Cells cells) => cells.Count == _graph.Cohorts
        ? _graph.Number(1)
        : _graph.Constant([.. Enumerable.Range(0, _graph.Cohorts).Select(place => place == cells.First ? 1.0 : 0)]);

    /// <summary>Neighbouring places in a slot.</summary>
    private sealed record Cells(int Slot, int First, int Count);
}
