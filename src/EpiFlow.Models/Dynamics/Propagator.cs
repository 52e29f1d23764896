namespace EpiFlow.Models.Dynamics;

/// <summary>Integrates a deviation from a mean path forwards, du/dt = J u, or its adjoint backwards, dr/dt = -Jᵀ r.</summary>
internal sealed unsafe class Propagator(MeanPath path)
{
    private readonly int _length = path.Model.SnapshotLength;
    private readonly double* _trial = path.Rates.Arena.Allocate<double>(path.Model.SnapshotLength);
    private readonly double* _slopes = path.Rates.Arena.Allocate<double>(4 * path.Model.SnapshotLength);

    /// <summary>
    /// Takes one Runge-Kutta step between two snapshots of a step, an even number of substeps apart: of a deviation if
    /// <paramref name="to"/> is the later, and of weights if it is the earlier.
    /// </summary>
    public void Carry(double* vector, int step, int from, int to)
    {
        var h = path.Grid[step].Length * Math.Abs(to - from) / path.Substeps;
        for (var stage = 0; stage < 4; stage++)
        {
            var at = stage == 0 ? from : stage == 3 ? to : (from + to) / 2;
            var slope = _slopes + (stage * _length);
            var trial = stage == 0 ? vector : _trial;
            if (stage > 0)
            {
                path.Drift.Mix(trial, 1, vector, stage == 3 ? h : h / 2, slope - _length);
            }

            if (to > from)
            {
                path.Drift.Tangent(path.Node(step, at), path.Snapshot(step, at), trial, slope);
            }
            else
            {
                path.Drift.Adjoint(path.Node(step, at), path.Snapshot(step, at), trial, slope, toRates: false);
            }
        }

        path.Drift.Advance(vector, vector, h, _slopes);
    }
}
