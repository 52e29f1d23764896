using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Measuring;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Models.Simulation;

internal enum SimulationMethod
{
    /// <summary>Gillespie's method up to <see cref="Simulator.MaxExactPopulation"/> people, and leaps beyond.</summary>
    Auto,
    Gillespie,
    TauLeap,
}

/// <summary>
/// Simulates whole people. Rates that change with time are held at their value in the middle of each short step.
/// It serves one thread.
/// </summary>
internal abstract unsafe class Simulator
{
    public const double MaxExactPopulation = 20_000;

    private readonly double* _state;
    private readonly Event[] _noisy;
    private readonly Flow[] _walks;
    private readonly ObservationModel[] _observationModels;
    private readonly SimulatedAscertainment?[] _ascertainments;
    private int _node;

    protected Simulator(Rates rates)
    {
        Rates = rates;
        Drift = Drift.Create(rates);
        _state = rates.Arena.Allocate<double>(rates.Model.SnapshotLength);
        Events = [.. rates.Model.Flows.Where(flow => !flow.IsDiffusion).Select(flow => new Event(flow, rates))];
        _walks = [.. rates.Model.Flows.Where(flow => flow.IsDiffusion)];
        _noisy = [.. Events.Where(kind => kind.IsNoisy)];
        _ascertainments = [.. rates.Model.Filters.Select(filter =>
            filter.Reports?.TimedAscertainment is { } timed ? new SimulatedAscertainment(rates.Model, filter, rates[timed]) : null)];
        _observationModels = [.. rates.Model.Filters.Zip(_ascertainments, (filter, timed) => new ObservationModel(rates, filter, timed))];
    }

    public Stop[] Stops => Rates.Stops;

    public Span<double> State => new(_state, Rates.Model.StateLength);

    /// <summary>By series, the mean ascertainment of events that the starting state's counters already hold, where it varies.</summary>
    public Func<int, FilterCell, double>? EarlierAscertainment { get; set; }

    protected Rates Rates { get; }

    protected Drift Drift { get; }

    protected Event[] Events { get; }

    /// <summary>The state, with room to complete it.</summary>
    protected double* Snapshot => _state;

    /// <param name="stops">The days at which to report, all after <paramref name="firstDay"/>.</param>
    /// <param name="stableStep">The likelihood's step, as a measure of the model's time scale.</param>
    public static Simulator Create(CompiledModel model, double firstDay, Stop[] stops, double stableStep, SimulationMethod method)
    {
        var exact = method == SimulationMethod.Gillespie
            || (method == SimulationMethod.Auto && model.Definition.Cohorts.Sum(cohort => cohort.Population) <= MaxExactPopulation);
        var step = Math.Min(0.25, stableStep / 6);
        var timed = model.Results.Any(node => node.Timed) || model.Flows.Any(flow => flow.IsNoisy);
        var exactStep = timed ? step / 4 : double.PositiveInfinity;
        var rates = new Rates(model, stops, exact ? exactStep : step, nodesPerStep: 3, firstDay);
        return exact ? new Gillespie(rates) : new TauLeap(rates);
    }

    /// <summary>
    /// Simulates from a state, which is rounded at random to whole people, and calls <paramref name="atStop"/> at each stop while
    /// <see cref="State"/> holds its state; first at stop -1, the start. Returns the reason if the parameters are impossible.
    /// </summary>
    public Fault? Run(ReadOnlySpan<double> parameters, ReadOnlySpan<double> start, RandomStream random, Action<int> atStop)
    {
        using var lease = Rates.Arena.Lease();
        if (Rates.Set(parameters) is { } fault)
        {
            return fault;
        }

        Round(start, random);
        StartAscertainments();
        atStop(-1);
        for (var k = 0; k < Rates.Grid.Count; k++)
        {
            var step = Rates.Grid[k];
            foreach (var kind in _noisy)
            {
                Drift.Complete((3 * k) + 1, _state);
                kind.DrawNoise((3 * k) + 1, _state, step.Length, random);
            }

            // Strang splitting: people move at the walks' values in the middle of the step.
            MoveWalks((3 * k) + 1, step.Length / 2, random);
            Advance((3 * k) + 1, step.Length, random);
            if (Rates.CheckStateDependent((3 * k) + 1, 1) is { } negative)
            {
                return negative;
            }

            MoveWalks((3 * k) + 1, step.Length / 2, random);
            _node = (3 * k) + 2;
            RecordEvents((3 * k) + 1);
            if (step.Stop >= 0)
            {
                atStop(step.Stop);
                foreach (var counter in Stops[step.Stop].Resets)
                {
                    State.Slice(counter * Rates.Model.Width, Rates.Model.Width).Clear();
                }

                RecordEvents(_node);
            }
        }

        return null;
    }

    /// <summary>At a stop, draws what a series reports in each row.</summary>
    public double[] Report(int series, RandomStream random) => _observationModels[series].Draw(_node, State, random);

    /// <summary>Moves the state on by some days, at the rates of a node.</summary>
    protected abstract void Advance(int node, double days, RandomStream random);

    /// <summary>A step of the Euler-Maruyama method for the walks that are states.</summary>
    private void MoveWalks(int node, double days, RandomStream random)
    {
        if (_walks.Length > 0)
        {
            Rates.StateTape.Evaluate(node, _state);
        }

        foreach (var walk in _walks)
        {
            var drift = Rates[walk.Rate].At(node);
            var variance = Rates[walk.VarianceRate].At(node);
            var values = State.Slice(walk.To!.Value * Rates.Model.Width, Rates.Model.Cohorts);
            for (var i = 0; i < values.Length; i++)
            {
                values[i] += (days * drift[i]) + (variance[i] > 0 ? Math.Sqrt(days * variance[i]) * random.Normal() : 0);
            }
        }
    }

    private void StartAscertainments()
    {
        foreach (var (series, ascertainment) in _ascertainments.Index())
        {
            ascertainment?.Start(State, cell => EarlierAscertainment?.Invoke(series, cell) ?? 0);
        }
    }

    private void RecordEvents(int node)
    {
        foreach (var ascertainment in _ascertainments)
        {
            ascertainment?.Record(node, State);
        }
    }

    /// <summary>
    /// Rounds so that nobody is negative. The fullest class of each cohort takes up the difference, and the total is kept.
    /// </summary>
    private void Round(ReadOnlySpan<double> start, RandomStream random)
    {
        var model = Rates.Model;
        for (var cohort = 0; cohort < model.Cohorts; cohort++)
        {
            var fullest = cohort;
            var surplus = 0.0;
            for (int slot = 0, at = cohort; slot < model.Slots; slot++, at += model.Width)
            {
                var isWalk = slot >= model.Classes && slot < model.FirstCounter;
                _state[at] = isWalk ? start[at] : Math.Floor(Math.Max(start[at], 0) + random.Uniform());
                surplus += slot < model.Classes ? _state[at] - start[at] : 0;
                fullest = slot < model.Classes && _state[at] > _state[fullest] ? at : fullest;
            }

            _state[fullest] = Math.Max(0, _state[fullest] - Math.Round(surplus));
        }
    }
}
