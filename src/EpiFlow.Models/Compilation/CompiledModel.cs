using EpiFlow.Models.Definition;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Priors;

namespace EpiFlow.Models.Compilation;

/// <summary>
/// A checked model with its data, which drives the mean path, the likelihood, the nowcast and the simulators. It never changes, so
/// threads share it. A state is a row of slots, each with a number for every cohort: the classes, then the counters. A snapshot
/// is a state followed by a slot of ones and by the forces of infection.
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
        Slots = definition.Classes.Count;
        var filters = new List<FilterMatrix>();
        foreach (var observed in series)
        {
            filters.Add(new(observed, definition.Reporting.GetValueOrDefault(observed.Name), symbols, Slots));
            Slots += filters[^1].Counters.Length;
        }

        Filters = filters;
        ContactSettings = [.. definition.ContactsOrRandomMixing().Select(setting => Compile(setting, symbols))];
        foreach (var transition in definition.Transitions)
        {
            Add(transition, symbols);
        }

        RequireSomethingToCount();
        Initial = new(definition.Initial, symbols);
        Requirements = [.. symbols.Requirements.DistinctBy(requirement => requirement.Node)];
        Node[] rates =
        [
            .. Requirements.Select(requirement => requirement.Node),
            .. ContactSettings.Select(setting => setting.Exposure),
            .. Flows.SelectMany(flow => new[] { flow.VarianceRate, flow.SharedRate }).OfType<Node>(),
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

    private int NextForceSlot => One + 1 + (_forces.Count * (2 + ContactSettings.Count));

    private Mixing Compile(ContactSetting setting, Symbols symbols)
    {
        if (setting.Matrix.Length != Cohorts
            || setting.Matrix.Any(row => row.Length != Cohorts || !row.All(c => c >= 0 && double.IsFinite(c))))
        {
            throw new ModelException(
                setting.Activity.Position,
                $"the contacts of '{setting.Name}' must be {Cohorts} by {Cohorts}, like the cohorts, with none negative.");
        }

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

        void AddFlow(Node rate, int driver, int force, string? fromName, string? toName)
        {
            var from = fromName is null ? (int?)null : Class(fromName);
            var to = toName is null ? (int?)null : Class(toName);
            if (from == to)
            {
                throw new ModelException(transition.Position, $"the transition from '{fromName}' leads to the same class. Name another.");
            }

            var counters = Filters.SelectMany(filter => filter.Counters).Where(counter => counter.Counts(from, to));
            _flows.Add(new(rate, driver, force, from, to is { } target ? [target, .. counters.Select(counter => counter.Slot)] : []));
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
