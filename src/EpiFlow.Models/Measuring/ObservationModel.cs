using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Models.Measuring;

/// <summary>
/// Turns a state into what one series reports of it, at a node of the rates' grid: the mean, the variance that reporting adds, or
/// a draw. <see cref="Definition.Reporting"/> gives the formulas.
/// </summary>
internal sealed unsafe class ObservationModel
{
    private readonly FilterCell[][] _rows;
    private readonly int _width;
    private readonly Operand _share, _perCount, _relative, _shared, _minVariance;

    public ObservationModel(Rates rates, FilterMatrix filter)
    {
        _rows = filter.Rows;
        _width = rates.Model.Width;
        IsExact = filter.Reports is null;
        if (filter.Reports is { } plan)
        {
            _share = rates[plan.Share];
            _perCount = rates[plan.PerCount];
            _relative = rates[plan.Relative];
            _shared = rates[plan.Shared];
            _minVariance = rates[plan.MinVariance];
        }
    }

    /// <summary>Whether the reports are the events themselves.</summary>
    public bool IsExact { get; }

    public static ObservationModel[] For(Rates rates) => [.. rates.Model.Filters.Select(filter => new ObservationModel(rates, filter))];

    public double Share(int node, int cohort) => IsExact ? 1 : _share.At(node)[cohort];

    public double Mean(int node, int row, ReadOnlySpan<double> state)
    {
        var sum = 0.0;
        foreach (var cell in _rows[row])
        {
            sum += cell.Weight * Share(node, cell.Cohort) * state[Offset(cell)];
        }

        return sum;
    }

    /// <summary>The variance that is a row's own.</summary>
    public double Variance(int node, int row, ReadOnlySpan<double> state, double mean)
    {
        var first = _rows[row][0].Cohort;
        var sum = _minVariance.At(node)[first] + (Math.Abs(mean) * _perCount.At(node)[first]) + (mean * mean * _relative.At(node)[first]);
        foreach (var cell in _rows[row])
        {
            var share = Math.Min(1, Share(node, cell.Cohort));
            sum += cell.Weight * cell.Weight * share * (1 - share) * state[Offset(cell)];
        }

        return sum;
    }

    /// <summary>The relative variance that the rows have in common.</summary>
    public double SharedVariance(int node) => _shared.At(node)[0];

    public void ReverseSharedVariance(int node, double adjoint) => _shared.AdjointsAt(node)[0] += adjoint;

    /// <summary>Passes the derivatives of a result by a row's mean and own variance on to the state and the rates.</summary>
    public void Reverse(int node, int row, ReadOnlySpan<double> state, double mean, (double Mean, double Variance) by, Span<double> byState)
    {
        if (!IsExact)
        {
            var first = _rows[row][0].Cohort;
            _minVariance.AdjointsAt(node)[first] += by.Variance;
            _perCount.AdjointsAt(node)[first] += by.Variance * Math.Abs(mean);
            _relative.AdjointsAt(node)[first] += by.Variance * mean * mean;
            by.Mean += by.Variance * (Math.CopySign(_perCount.At(node)[first], mean) + (2 * mean * _relative.At(node)[first]));
        }

        foreach (var cell in _rows[row])
        {
            var share = Share(node, cell.Cohort);
            var byThinning = share < 1 ? by.Variance * cell.Weight : 0;
            byState[Offset(cell)] += cell.Weight * share * (by.Mean + (byThinning * (1 - share)));
            if (!IsExact)
            {
                _share.AdjointsAt(node)[cell.Cohort] += cell.Weight * state[Offset(cell)] * (by.Mean + (byThinning * (1 - (2 * share))));
            }
        }
    }

    /// <summary>Every row's mean.</summary>
    public double[] Means(int node, ReadOnlySpan<double> state)
    {
        var means = new double[_rows.Length];
        for (var row = 0; row < means.Length; row++)
        {
            means[row] = Mean(node, row, state);
        }

        return means;
    }

    /// <summary>Draws every row's report: a binomial share of the events, times gamma-distributed errors, in whole people.</summary>
    public double[] Draw(int node, ReadOnlySpan<double> state, RandomStream random)
    {
        if (IsExact)
        {
            return Means(node, state);
        }

        var reports = new double[_rows.Length];
        var common = random.Factor(SharedVariance(node));
        for (var row = 0; row < reports.Length; row++)
        {
            var seen = 0.0;
            var first = _rows[row][0].Cohort;
            foreach (var cell in _rows[row])
            {
                var events = Math.Max(0, Math.Round(state[Offset(cell)]));
                var share = Share(node, cell.Cohort);
                seen += cell.Weight * (share < 1 ? random.Binomial((long)events, share) : events * share);
            }

            var own = random.Factor(_relative.At(node)[first] + (_perCount.At(node)[first] / Math.Max(Math.Abs(seen), 1)));
            reports[row] = Math.Floor((seen * common * own) + random.Uniform());
        }

        return reports;
    }

    private int Offset(FilterCell cell) => (cell.Slot * _width) + cell.Cohort;
}
