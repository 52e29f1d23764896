using System.Runtime.CompilerServices;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Expressions;

namespace EpiFlow.Models.Dynamics;

/// <summary>
/// The part of the Jacobian that comes through formulas which read the state: <c>∂f/∂rates · ∂rates/∂x</c>. The drift f is a product
/// of rates, activities and infectiousness, so the first factor is the product rule. It serves one thread.
/// </summary>
internal sealed unsafe class RateFeedback
{
    private readonly Rates _rates;
    private readonly int _cohorts;
    private readonly int _width;
    private readonly (Flow Flow, Factor Rate, bool ForceChanges, (int Slot, int Sign)[] Changes)[] _flows;
    private readonly (int Slot, (int Class, Factor Weight)[] Sources)[] _forces;
    private readonly (double[][] PerHead, Factor Activity, Factor Exposure)[] _settings;
    private readonly double[] _infectious;
    private readonly double[] _active;
    private readonly double* _forceChanges;
    private readonly double* _unit;
    private readonly double* _column;

    public RateFeedback(Rates rates)
    {
        var model = rates.Model;
        _rates = rates;
        _cohorts = model.Cohorts;
        _width = model.Width;
        var zeros = rates.Arena.Allocate<double>(_width);
        var forces = model.Forces.Where(force => model.FormulasOf(force).Any(node => node.StateDependent)).ToList();
        _forces = [.. forces.Select(force => (force.Slot, force.Sources.Select(source => (source.Class, Of(source.Weight))).ToArray()))];
        _settings = [.. model.ContactSettings.Select(setting => (setting.PerHead, Of(setting.Activity), Of(setting.Exposure)))];
        _flows =
        [
            .. from flow in model.Flows
               let forceChanges = forces.Exists(force => force.Slot == flow.Force)
               where forceChanges || flow.Rate.StateDependent
               select (flow, Of(flow.Rate), forceChanges, flow.Changes.ToArray()),
        ];
        Cells = [.. model.Flows.SelectMany(model.CellsReadBy).Distinct().Order()];
        _infectious = new double[_cohorts];
        _active = new double[_cohorts];
        _forceChanges = rates.Arena.Allocate<double>(model.SnapshotLength);
        _unit = rates.Arena.Allocate<double>(model.StateLength);
        _column = rates.Arena.Allocate<double>(model.StateLength);

        Factor Of(Node node) => new(rates[node], node.StateDependent ? rates.StateTape.TangentOf(node) : zeros);
    }

    /// <summary>The places in the state that the formulas read, and so the only columns that are not zero.</summary>
    public (int Slot, int Cohort)[] Cells { get; }

    /// <summary>One column, as a state that lasts until the next call.</summary>
    public double* Column(int node, double* snapshot, int slot, int cohort)
    {
        new Span<double>(_column, _rates.Model.StateLength).Clear();
        _unit[(slot * _width) + cohort] = 1;
        _rates.StateTape.Differentiate(node, _unit, (slot, cohort));
        _unit[(slot * _width) + cohort] = 0;
        AddChanges(node, snapshot, _column);
        return _column;
    }

    /// <summary>Adds its product with a deviation to <paramref name="slope"/>.</summary>
    public void AddProduct(int node, double* snapshot, double* deviation, double* slope)
    {
        _rates.StateTape.Differentiate(node, deviation);
        AddChanges(node, snapshot, slope);
    }

    /// <summary>Adds the change in the drift that the formulas' present derivatives make.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddChanges(int node, double* snapshot, double* slope)
    {
        foreach (var (slot, sources) in _forces)
        {
            FindForceChange(node, snapshot, slot, sources);
        }

        foreach (ref readonly var term in _flows.AsSpan())
        {
            var flow = term.Flow;
            var rate = term.Rate.Value.At(node);
            for (var i = 0; i < _cohorts; i++)
            {
                var hazard = term.Rate.Change[i] * snapshot[(flow.Force * _width) + i];
                hazard += term.ForceChanges ? rate[i] * _forceChanges[(flow.Force * _width) + i] : 0;
                if (hazard == 0)
                {
                    continue;
                }

                var events = hazard * snapshot[(flow.Driver * _width) + i];
                foreach (var (slot, sign) in term.Changes)
                {
                    slope[(slot * _width) + flow.CohortChanged(i, sign, _cohorts)] += sign * events;
                }
            }
        }
    }

    /// <summary>The change in a force with the people held as they are. <see cref="Force"/> gives its slots in the snapshot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindForceChange(int node, double* snapshot, int slot, (int Class, Factor Weight)[] sources)
    {
        var change = _forceChanges + (slot * _width);
        var infectious = snapshot + ((slot + 1) * _width);
        for (var j = 0; j < _cohorts; j++)
        {
            change[j] = 0;
            _infectious[j] = 0;
            foreach (ref readonly var source in sources.AsSpan())
            {
                _infectious[j] += source.Weight.Change[j] * snapshot[(source.Class * _width) + j];
            }
        }

        var met = infectious + _width;
        foreach (ref readonly var setting in _settings.AsSpan())
        {
            var activity = setting.Activity.Value.At(node);
            var exposure = setting.Exposure.Value.At(node);
            var anyActive = false;
            for (var j = 0; j < _cohorts; j++)
            {
                _active[j] = (activity[j] * _infectious[j]) + (setting.Activity.Change[j] * infectious[j]);
                anyActive |= _active[j] != 0;
                change[j] += setting.Exposure.Change[j] * met[j];
            }

            for (var i = 0; i < _cohorts && anyActive; i++)
            {
                var perHead = setting.PerHead[i];
                var sum = 0.0;
                for (var j = 0; j < perHead.Length; j++)
                {
                    sum += perHead[j] * _active[j];
                }

                change[i] += exposure[i] * sum;
            }

            met += _width;
        }
    }

    /// <summary>A formula's values, and its derivative along the present deviation.</summary>
    private readonly struct Factor(Operand value, double* change)
    {
        public readonly Operand Value = value;
        public readonly double* Change = change;
    }
}
