using EpiFlow.Models.Definition;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Priors;

namespace EpiFlow.Models.Compilation;

/// <summary>
/// A checked model with its data, which drives the mean path, the likelihood, the nowcast and the simulators. It never changes, so
/// threads share it. A state is a row of slots, each with a number for every cohort: the classes, the walks that are
/// states, and the counters. A snapshot is a state followed by a slot of ones and by the forces of infection.
/// </summary>
internal sealed class CompiledModel
{
    private readonly List<Flow> _flows = [];
    private readonly List<Force> _forces = [];

    /// <param name="lastDay">The day up to which random walks go on, if later than the window's end.</param>
    /// <exception cref="ModelException">The model cannot work.</exception>
    public CompiledModel(ModelDefinition definition, IReadOnlyList<ObservedSeries> series, double lastDay = 0)
    {
        WindowEnd = series.Select(observed => observed.End).DefaultIfEmpty().Max();
        var symbols = new Symbols(definition, WindowEnd, lastDay);
        Definition = definition;
        Parameters = symbols.Parameters;
        Cohorts = definition.Cohorts.Count;
        Width = Cohorts <= 8 ? 8 : (Cohorts + 15) / 16 * 16;
        FirstCounter = definition.Classes.Count + symbols.WalkStates.Slots;
        Slots = FirstCounter;
        var filters = new List<FilterMatrix>();
        foreach (var observed in series)
        {
            filters.Add(new(observed, definition, symbols, Slots));
            Slots += filters[^1].Counters.Length;
        }

        Filters = filters;
        ContactSettings = [.. definition.ContactsOrRandomMixing().Select(setting => Compile(setting, symbols))];
        foreach (var transition in definition.Transitions)
        {
            Add(transition, symbols);
        }

        _flows.AddRange(symbols.WalkStates.Flows(symbols, One));
        RequireSomethingToCount();
        RequireReportingOfTimeAlone();
        Initial = new(this, symbols);
        Requirements = [.. symbols.Requirements.DistinctBy(requirement => requirement.Node)];
        Node[] rates =
        [
            .. Requirements.Select(requirement => requirement.Node),
            .. ContactSettings.Select(setting => setting.Exposure),
            .. Flows.SelectMany(flow => new[] { flow.Rate, flow.VarianceRate, flow.SharedRate }).OfType<Node>(),
        ];
        Breakpoints = new Breakpoints(symbols.Graph).Find(rates);
        Results = [.. rates, .. Breakpoints, .. Filters.SelectMany(filter => filter.Reports?.Nodes ?? [])];
    }

    public ModelDefinition Definition { get; }

    public ParameterSpace Parameters { get; }

    public int Cohorts { get; }

    public int Classes => Definition.Classes.Count;

    /// <summary>The numbers in a slot: the cohorts, then zeros up to a whole number of registers.</summary>
    public int Width { get; }

    /// <summary>The slots of a state.</summary>
    public int Slots { get; }

    /// <summary>The slots between the classes and this one hold walks.</summary>
    public int FirstCounter { get; }

    /// <summary>The slot of ones.</summary>
    public int One => Slots;

    public int StateLength => Slots * Width;

    public int SnapshotLength => NextForceSlot * Width;

    public IReadOnlyList<Flow> Flows => _flows;

    public IReadOnlyList<Force> Forces => _forces;

    public IReadOnlyList<Mixing> ContactSettings { get; }

    /// <summary>One for each observed series.</summary>
    public IReadOnlyList<FilterMatrix> Filters { get; }

    public InitialPlan Initial { get; }

    public IReadOnlyList<Requirement> Requirements { get; }

    /// <summary>The days on which rates bend or jump.</summary>
    public IReadOnlyList<Node> Breakpoints { get; }

    /// <summary>Every node that is read.</summary>
    public IReadOnlyList<Node> Results { get; }

    /// <summary>The last day of the window.</summary>
    public double WindowEnd { get; }

    /// <summary>Whether a formula reads the state, or people change cohort.</summary>
    public bool IsCoupled => Results.Any(node => node.StateDependent) || _flows.Exists(flow => flow.Shift != 0);

    private int NextForceSlot => One + 1 + (_forces.Count * (2 + ContactSettings.Count));

    /// <summary>The formulas of a force: its sources' infectiousness, and the contacts.</summary>
    public IEnumerable<Node> FormulasOf(Force force) =>
        [.. force.Sources.Select(source => source.Weight), .. ContactSettings.SelectMany(each => new[] { each.Activity, each.Exposure })];

    /// <summary>The places in the state that the formulas in a flow's mean read.</summary>
    public IEnumerable<(int Slot, int Cohort)> CellsReadBy(Flow flow)
    {
        Node[] formulas = [flow.Rate, .. _forces.Where(force => force.Slot == flow.Force).SelectMany(FormulasOf)];
        return from reader in ExpressionGraph.Behind(formulas.Where(node => node.StateDependent))
               from operand in new[] { reader.Left, reader.Right }
               where operand is { Operation: Operation.State }
               let range = reader.Operation == Operation.Total ? reader.Range : (First: 0, Count: Cohorts)
               from cohort in Enumerable.Range(range.First, range.Count)
               select (operand.Range.First, cohort);
    }

    private Mixing Compile(ContactSetting setting, Symbols symbols)
    {
        RequireSquare(setting.Matrix, setting.Activity.Position, $"the contacts of '{setting.Name}'");
        var activity = symbols.Rate(setting.Activity, $"the activity in '{setting.Name}'");
        var scale = symbols.Rate(setting.Scale, $"the scale of '{setting.Name}'");
        var exposure = scale.Is(1) ? activity : symbols.Graph.Apply(Operation.Multiply, scale, activity);
        double[][] perHead =
            [.. setting.Matrix.Select(row => row.Select((contacts, j) => contacts / Definition.Cohorts[j].Population).ToArray())];
        return new(setting.Name, perHead, activity, exposure);
    }

    private void Add(Transition transition, Symbols symbols)
    {
        switch (transition)
        {
            case Progression step:
                var leaving = symbols.Rate(step.Rate, $"the rate from {step.From} to {step.To ?? "outside"}");
                AddFlow(leaving, Class(step.From), One, step.From, step.To);
                break;
            case Infection infection:
                AddInfection(infection);
                break;
            case Inflow inflow:
                var joining = symbols.Rate(inflow.Rate, $"the inflow to {inflow.To}");
                foreach (var driver in inflow.Per.Select(Class).DefaultIfEmpty(One))
                {
                    AddFlow(joining, driver, One, null, inflow.To);
                }

                break;
            case Migration migration:
                AddMigration(migration);
                break;
        }

        int Class(string name) => symbols.Class(name, transition.Position);

        void AddInfection(Infection infection)
        {
            var susceptibility = symbols.Rate(infection.Susceptibility, $"the susceptibility of {infection.From}");
            var driver = Class(infection.From);
            var sources = infection.Infectiousness
                .Select(source => (Class: Class(source.Key), symbols.Rate(source.Value, $"the infectiousness of {source.Key}")))
                .OrderBy(source => source.Class);
            AddFlow(susceptibility, driver, ForceOf([.. sources]), infection.From, infection.To);
            var dispersion = symbols.Rate(infection.Dispersion, "the dispersion");
            var sharedNoise = symbols.Rate(infection.SharedNoise, "the shared noise");
            _flows[^1] = _flows[^1].WithNoise(dispersion, sharedNoise, symbols.Graph);
        }

        // Each diagonal of the weights is a flow of its own, in which everyone moves on by the same number of cohorts.
        void AddMigration(Migration migration)
        {
            RequireSquare(migration.Weights, transition.Position, "the weights of moving between cohorts");
            var rate = symbols.Rate(migration.Rate, $"the rate at which {migration.From} changes cohort");
            for (var shift = migration.From == migration.To ? 1 : 0; shift < Cohorts; shift++)
            {
                double[] weights = [.. migration.Weights.Select((row, i) => row[(i + shift) % Cohorts])];
                if (Array.Exists(weights, weight => weight > 0))
                {
                    var weighted = symbols.Graph.Apply(Operation.Multiply, rate, symbols.Graph.Constant(weights));
                    AddFlow(symbols.Graph.Spread(weighted), Class(migration.From), One, migration.From, migration.To, shift);
                }
            }
        }

        void AddFlow(Node rate, int driver, int force, string? fromName, string? toName, int shift = 0)
        {
            var from = fromName is null ? (int?)null : Class(fromName);
            var to = toName is null ? (int?)null : Class(toName);
            if (from == to && shift == 0)
            {
                throw new ModelException(transition.Position, $"the transition from '{fromName}' leads to the same class. Name another.");
            }

            var counters = Filters.SelectMany(filter => filter.Counters).Where(counter => from != to && counter.Counts(from, to));
            int[] into = to is { } target ? [target, .. counters.Select(counter => counter.Slot)] : [];
            _flows.Add(new Flow(rate, driver, force, from, into) { Shift = shift });
        }
    }

    /// <summary>Infections with the same sources, such as those of vaccinated and unvaccinated people, share one force.</summary>
    private int ForceOf((int Class, Node Weight)[] sources)
    {
        if (_forces.Find(force => force.Sources.SequenceEqual(sources)) is { } same)
        {
            return same.Slot;
        }

        _forces.Add(new(NextForceSlot, sources));
        return _forces[^1].Slot;
    }

    private void RequireSquare(double[][] matrix, string position, string what)
    {
        if (matrix.Length != Cohorts || matrix.Any(row => row.Length != Cohorts || !row.All(c => c >= 0 && double.IsFinite(c))))
        {
            throw new ModelException(position, $"{what} must be {Cohorts} by {Cohorts}, like the cohorts, with none negative.");
        }
    }

    private void RequireReportingOfTimeAlone()
    {
        if (Filters.FirstOrDefault(filter => filter.Reports?.Nodes.Any(node => node.StateDependent) ?? false) is { Series: var series })
        {
            throw new ModelException(
                series.Position,
                $"the reporting of '{series.Name}' depends on the size of a class, or on a walk that is a state, which reporting cannot. "
                + "Split the transition instead, into a class of those who are reported and one of those who are not.");
        }
    }

    private void RequireSomethingToCount()
    {
        foreach (var filter in Filters)
        {
            if (filter.Counters.FirstOrDefault(counter => !_flows.Any(flow => flow.Into.Contains(counter.Slot))) is { } idle)
            {
                var from = idle.From.Count > 0 ? $" from {string.Join(" or ", filter.Series.From)}" : "";
                throw new ModelException(
                    filter.Series.Position,
                    $"the series '{filter.Series.Name}' counts arrivals in {Definition.Classes[idle.Class]}{from}, but no transition "
                    + "brings any. Add one, or observe another class.");
            }
        }
    }
}
