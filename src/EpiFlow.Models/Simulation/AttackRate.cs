using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Expressions;

namespace EpiFlow.Models.Simulation;

/// <summary>
/// The infections since day 0 on a path that is conditional on the data. They are the mean path's, by Simpson's rule, plus whatever
/// more the susceptible classes lost on the conditional path. That is exact where nothing but infection moves susceptible people.
/// </summary>
internal sealed unsafe class AttackRate(ConditionalPaths conditional, Transmission transmission)
{
    private readonly MeanPath _path = conditional.Path;
    private readonly (Flow Flow, Operand Rate)[] _flows = [.. transmission.Flows.Select(flow => (flow, conditional.Path.Rates[flow.Rate]))];
    private readonly int[] _susceptible = [.. transmission.Flows.Select(flow => flow.Driver).Distinct()];

    /// <summary>By stop in the window, the share of each cohort's population on day 0; then of everyone, if there are several.</summary>
    public IEnumerable<double[]> ByStop()
    {
        var cohorts = _path.Model.Definition.Cohorts;
        var infections = new double[cohorts.Count];
        for (var stop = 0; stop < conditional.WindowStops; stop++)
        {
            for (var cohort = 0; cohort < infections.Length; cohort++)
            {
                infections[cohort] += Between(stop, cohort);
            }

            var everyone = Math.Max(0, infections.Sum()) / cohorts.Sum(cohort => cohort.Population);
            yield return cohorts.Count == 1
                ? [everyone]
                : [.. infections.Zip(cohorts, (count, cohort) => Math.Max(0, count) / cohort.Population), everyone];
        }
    }

    /// <summary>The infections in a cohort from the stop before to this one.</summary>
    private double Between(int stop, int cohort)
    {
        var first = stop == 0 ? 0 : _path.StepOf(stop - 1) + 1;
        var sum = 0.0;
        for (var step = first; step <= _path.StepOf(stop); step++)
        {
            for (var substep = 0; substep <= _path.Substeps; substep++)
            {
                var weight = substep == 0 || substep == _path.Substeps ? 1 : 2 + (2 * (substep % 2));
                sum += weight * _path.Grid[step].Length / _path.Substeps / 3 * PerDay(step, substep, cohort);
            }
        }

        foreach (var slot in _susceptible)
        {
            var at = (slot * _path.Model.Width) + cohort;
            var lostOnMeanPath = _path.Snapshot(first, 0)[at] - _path.StateAt(stop)[at];
            sum += conditional.StateAt(stop - 1)[at] - conditional.StateAt(stop)[at] - lostOnMeanPath;
        }

        return sum;
    }

    private double PerDay(int step, int substep, int cohort)
    {
        var people = _path.Snapshot(step, substep) + cohort;
        var width = _path.Model.Width;
        var sum = 0.0;
        foreach (var (flow, rate) in _flows)
        {
            sum += rate.At(_path.Node(step, substep))[cohort] * people[flow.Driver * width] * people[flow.Force * width];
        }

        return sum;
    }
}
