using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Models.Simulation;

/// <summary>Simulates every event, by the direct method of Gillespie (1977).</summary>
internal sealed unsafe class Gillespie(Rates rates) : Simulator(rates)
{
    private readonly double[] _cumulative = new double[rates.Model.Flows.Count * rates.Model.Cohorts];

    protected override void Advance(int node, double days, RandomStream random)
    {
        var cohorts = Rates.Model.Cohorts;
        while (true)
        {
            Drift.Complete(node, Snapshot);
            var total = 0.0;
            var index = 0;
            foreach (var kind in Events)
            {
                for (var cohort = 0; cohort < cohorts; cohort++)
                {
                    _cumulative[index++] = total += Math.Max(0, kind.PerDay(node, Snapshot, cohort));
                }
            }

            // Waiting times have no memory, so one that outlasts the step is simply forgotten.
            days -= random.Exponential() / total;
            if (!(days > 0))
            {
                return;
            }

            var threshold = random.Uniform() * total;
            var chosen = 0;
            while (_cumulative[chosen] < threshold)
            {
                chosen++;
            }

            var (happened, where) = Math.DivRem(chosen, cohorts);
            Events[happened].Deliver(Snapshot, where, 1);
            if (Events[happened].From is { } from)
            {
                Snapshot[from + where]--;
            }
        }
    }
}
