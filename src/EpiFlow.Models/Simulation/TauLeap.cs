using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Models.Simulation;

/// <summary>
/// Simulates a step's events at once. Those who leave a class are a binomial draw from those in it, so no class goes negative.
/// The mean is accurate to second order in the step: forces are taken at the middle of the step (Anderson, Ganguly and Kurtz 2011),
/// and people who arrive during it may move on once more.
/// </summary>
internal sealed unsafe class TauLeap : Simulator
{
    private const double SmallExposure = 1e-5;

    private readonly Event[][] _exits;
    private readonly Event[] _inflows;
    private readonly bool _changesCohort;
    private readonly double* _middle;
    private readonly double* _slope;
    private readonly double* _arrivals;
    private readonly double* _laterArrivals;

    public TauLeap(Rates rates)
        : base(rates)
    {
        _exits = [.. Events.Where(kind => kind.From is not null).GroupBy(kind => kind.From).Select(group => group.ToArray())];
        _inflows = [.. Events.Where(kind => kind.From is null)];
        _changesCohort = rates.Model.Flows.Any(flow => flow.Shift != 0);
        _middle = rates.Arena.Allocate<double>(rates.Model.SnapshotLength);
        _slope = rates.Arena.Allocate<double>(rates.Model.SnapshotLength);
        _arrivals = rates.Arena.Allocate<double>(2 * rates.Model.StateLength);
        _laterArrivals = _arrivals + rates.Model.StateLength;
    }

    protected override void Advance(int node, double days, RandomStream random)
    {
        Drift.Slope(node, Snapshot, _slope);
        Drift.Mix(_middle, 1, Snapshot, days / 2, _slope);
        Drift.Complete(node, _middle);
        new Span<double>(_arrivals, 2 * Rates.Model.StateLength).Clear();
        for (var cohort = 0; cohort < Rates.Model.Cohorts; cohort++)
        {
            foreach (var inflow in _inflows)
            {
                inflow.Deliver(_arrivals, cohort, random.Poisson(Math.Max(0, days * inflow.PerDay(node, _middle, cohort))));
            }

            foreach (var exits in _exits)
            {
                Move(exits, Snapshot, _arrivals, node, cohort, days, random);
            }

            if (!_changesCohort)
            {
                MoveArrivals(node, cohort, days, random);
            }
        }

        // Where people change cohort, a cohort's arrivals are not known until all have been through.
        for (var cohort = 0; cohort < Rates.Model.Cohorts && _changesCohort; cohort++)
        {
            MoveArrivals(node, cohort, days, random);
        }

        Drift.Mix(Snapshot, 1, Snapshot, 1, _arrivals);
        Drift.Mix(Snapshot, 1, Snapshot, 1, _laterArrivals);
    }

    /// <summary>The chance of leaving during a step, given the hazard times its length.</summary>
    private static double Chance(double exposure) => exposure < SmallExposure ? exposure : 1 - Math.Exp(-exposure);

    /// <summary>The same for those who arrive evenly over the step, and so have only part of it in which to leave.</summary>
    private static double ArrivalsChance(double exposure) => exposure < SmallExposure ? exposure / 2 : 1 - (Chance(exposure) / exposure);

    private void MoveArrivals(int node, int cohort, double days, RandomStream random)
    {
        foreach (var exits in _exits)
        {
            Move(exits, _arrivals, _laterArrivals, node, cohort, days, random);
        }
    }

    /// <summary>Takes those who leave one class out of <paramref name="source"/>, and shares them among its exits.</summary>
    private void Move(Event[] exits, double* source, double* target, int node, int cohort, double days, RandomStream random)
    {
        ref var people = ref source[exits[0].From!.Value + cohort];
        var total = 0.0;
        for (var k = 0; k < exits.Length && people > 0; k++)
        {
            total += Math.Max(0, exits[k].Hazard(node, _middle, cohort));
        }

        if (total * days < 1e-12)
        {
            return;
        }

        var leaving = random.Binomial((long)people, source == Snapshot ? Chance(total * days) : ArrivalsChance(total * days));
        people -= leaving;
        for (var k = 0; leaving > 0; k++)
        {
            var hazard = Math.Max(0, exits[k].Hazard(node, _middle, cohort));
            var taken = k == exits.Length - 1 || hazard >= total ? leaving : random.Binomial(leaving, hazard / total);
            exits[k].Deliver(target, cohort, taken);
            leaving = leaving - taken;
            total = total - hazard;
        }
    }
}
