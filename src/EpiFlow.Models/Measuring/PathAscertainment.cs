using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Expressions;

namespace EpiFlow.Models.Measuring;

/// <summary>
/// A period's ascertainment along a solved mean path, by Simpson's rule. The rate of events is taken to be linear over each pair of
/// substeps, which is accurate to fourth order like the path itself; over a lone substep it is taken to be constant.
/// </summary>
internal sealed unsafe class PathAscertainment(MeanPath path, Operand ascertainment) : IPeriodAscertainment
{
    public double Mean(int node, FilterCell cell) => Integrate(node, cell).Mean;

    /// <summary>Passes a derivative by the mean on to the ascertainment and the path, whose steps must have one substep.</summary>
    public void Reverse(int node, FilterCell cell, double byMean, MeanPathAdjoint adjoint)
    {
        var (mean, events) = Integrate(node, cell);
        var last = node / path.Grid.NodesPerStep;
        var first = FirstStep(last, cell.Slot);
        var offset = (cell.Slot * path.Model.Width) + cell.Cohort;
        for (var step = first; step <= last && events > 0; step++)
        {
            var start = path.Node(step, 0);
            var byShare = byMean * Events(step, 0, cell) / events / 6;
            ascertainment.AdjointsAt(start)[cell.Cohort] += byShare;
            ascertainment.AdjointsAt(start + 1)[cell.Cohort] += 4 * byShare;
            ascertainment.AdjointsAt(start + 2)[cell.Cohort] += byShare;

            // The step's events are the counter at its end less the counter at the end of the step before.
            var byEvents = byMean * (ShareOf(step, 0, cell.Cohort) - mean) / events;
            adjoint.ByStateAfter(step)[offset] += byEvents;
            if (step == first)
            {
                continue;
            }

            adjoint.ByStateAfter(step - 1)[offset] -= byEvents;
            if (path.Grid[step - 1].Breakpoint is >= 0 and var breakpoint)
            {
                // Delaying a jump in the ascertainment reports the events of that moment at the old chance.
                var jump = ascertainment.At(start - 1)[cell.Cohort] - ascertainment.At(start)[cell.Cohort];
                var perDay = (Events(step - 1, 0, cell) + Events(step, 0, cell)) / (path.Grid[step - 1].Length + path.Grid[step].Length);
                path.Rates.AddBreakpointAdjoint(breakpoint, byMean * jump * perDay / events);
            }
        }
    }

    private (double Mean, double Events) Integrate(int node, FilterCell cell)
    {
        var last = node / path.Grid.NodesPerStep;
        var reported = 0.0;
        var events = 0.0;
        for (var step = FirstStep(last, cell.Slot); step <= last; step++)
        {
            for (var substep = 0; substep < path.Substeps; substep++)
            {
                var added = Events(step, substep, cell);
                reported += added * ShareOf(step, substep, cell.Cohort);
                events += added;
            }
        }

        return (events > 0 ? Math.Max(0, reported / events) : ascertainment.At(node)[cell.Cohort], events);
    }

    /// <summary>The step after the counter was last reset.</summary>
    private int FirstStep(int last, int slot)
    {
        var step = last;
        while (step > 0 && !(path.Grid[step - 1].Stop is >= 0 and var stop && path.Stops[stop].Resets.AsSpan().Contains(slot)))
        {
            step--;
        }

        return step;
    }

    private double Events(int step, int substep, FilterCell cell)
    {
        var offset = (cell.Slot * path.Model.Width) + cell.Cohort;
        return Math.Max(0, path.Snapshot(step, substep + 1)[offset] - path.Snapshot(step, substep)[offset]);
    }

    /// <summary>The weight that the rule gives to one substep's events.</summary>
    private double ShareOf(int step, int substep, int cohort)
    {
        var start = path.Node(step, substep);
        return (path.Substeps % 2, substep % 2) switch
        {
            (1, _) => (At(0) + (4 * At(1)) + At(2)) / 6,
            (_, 0) => ((3 * At(0)) + (4 * At(2)) - At(4)) / 6,
            _ => ((3 * At(2)) + (4 * At(0)) - At(-2)) / 6,
        };

        double At(int nodes) => ascertainment.At(start + nodes)[cohort];
    }
}
