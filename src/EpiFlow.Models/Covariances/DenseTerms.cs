using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;

namespace EpiFlow.Models.Covariances;

/// <summary>
/// The terms of J and B that <see cref="Linearisation"/>'s diagonals cannot hold, as full cohort-by-cohort blocks stored by rows:
/// those of formulas that read the state, and of people who change cohort. Slots are numbered among those that are tracked.
/// </summary>
internal sealed unsafe class DenseTerms
{
    private readonly MeanPath _path;
    private readonly int[] _tracked;
    private readonly int _cohorts;
    private readonly RateFeedback _feedback;
    private readonly Dictionary<(int Row, int Column), double[]> _jacobian = [];
    private readonly Dictionary<(int Row, int Column), double[]> _noise = [];
    private readonly List<(int Slot, int Cohort, (int Slot, double[] Block)[] Rows)> _columns;
    private readonly List<MoveTerm> _moves = [];

    public DenseTerms(MeanPath path, int[] tracked)
    {
        var model = path.Model;
        _path = path;
        _tracked = tracked;
        _cohorts = model.Cohorts;
        _feedback = new RateFeedback(path.Rates);
        var reads = model.Flows.Select(flow => (flow.Changes, Cells: model.CellsReadBy(flow).ToHashSet())).ToList();
        _columns =
        [
            .. from cell in _feedback.Cells
               where tracked.Contains(cell.Slot)
               let rows = reads.Where(flow => flow.Cells.Contains(cell)).SelectMany(flow => flow.Changes).Select(change => change.Slot)
               select (cell.Slot, cell.Cohort, rows.Intersect(tracked).Select(row => (row, Block(_jacobian, row, cell.Slot))).ToArray()),
        ];
        foreach (var flow in model.Flows.Where(flow => flow.Shift != 0))
        {
            AddMove(flow);
        }
    }

    public IReadOnlyDictionary<(int Row, int Column), double[]> Jacobian => _jacobian;

    /// <summary>On and below the diagonal.</summary>
    public IReadOnlyDictionary<(int Row, int Column), double[]> Noise => _noise;

    /// <summary>How many leading columns of J's blocks in a column of slots can differ from zero.</summary>
    public int Depth(int column) => _moves.Exists(move => move.Flow.Driver == _tracked[column])
        ? _cohorts
        : _columns.Where(each => each.Slot == _tracked[column]).Max(each => each.Cohort + 1);

    /// <summary>Evaluates the blocks at a snapshot of the path.</summary>
    public void Evaluate(int step, int substeps)
    {
        var node = _path.Node(step, substeps);
        var snapshot = _path.Snapshot(step, substeps);
        var width = _path.Model.Width;
        Clear(_jacobian);
        Clear(_noise);
        foreach (var (slot, cohort, rows) in _columns)
        {
            var column = _feedback.Column(node, snapshot, slot, cohort);
            foreach (var (row, block) in rows)
            {
                for (var i = 0; i < _cohorts; i++)
                {
                    block[(i * _cohorts) + cohort] = column[(row * width) + i];
                }
            }
        }

        foreach (var (flow, block, rowSign, columnSign, isNoise) in _moves)
        {
            var rate = _path.Rates[flow.Rate].At(node);
            for (var i = 0; i < _cohorts; i++)
            {
                var at = (flow.CohortChanged(i, rowSign, _cohorts) * _cohorts) + flow.CohortChanged(i, columnSign, _cohorts);
                block[at] += isNoise ? rowSign * columnSign * rate[i] * snapshot[(flow.Driver * width) + i] : rate[i];
            }
        }
    }

    private static void Clear(Dictionary<(int Row, int Column), double[]> blocks)
    {
        foreach (var block in blocks.Values)
        {
            Array.Clear(block);
        }
    }

    /// <summary>Every term of a flow between cohorts that involves its arrivals. Its departures alone are diagonal.</summary>
    private void AddMove(Flow flow)
    {
        var changes = flow.Changes.Where(change => _tracked.Contains(change.Slot)).ToList();
        foreach (var (row, rowSign) in changes)
        {
            if (rowSign > 0)
            {
                _moves.Add(new MoveTerm(flow, Block(_jacobian, row, flow.Driver), RowSign: 1, ColumnSign: -1, IsNoise: false));
            }

            foreach (var (column, columnSign) in changes.Where(other => other.Slot <= row && (rowSign > 0 || other.Sign > 0)))
            {
                _moves.Add(new MoveTerm(flow, Block(_noise, row, column), rowSign, columnSign, IsNoise: true));
            }
        }
    }

    private double[] Block(Dictionary<(int Row, int Column), double[]> blocks, int rowSlot, int columnSlot)
    {
        var key = (Array.IndexOf(_tracked, rowSlot), Array.IndexOf(_tracked, columnSlot));
        return blocks.TryGetValue(key, out var block) ? block : blocks[key] = new double[_cohorts * _cohorts];
    }

    /// <summary>A term whose row and column lie in the cohort that people leave (sign -1) or join (sign 1).</summary>
    private sealed record MoveTerm(Flow Flow, double[] Block, int RowSign, int ColumnSign, bool IsNoise);
}
