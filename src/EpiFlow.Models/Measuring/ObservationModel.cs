using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Models.Measuring;

/// <summary>
/// Turns a state into what one series reports of it, at a node of the rates' grid: the mean, the variance that reporting adds, or
/// a draw. All are in the series' own units. <see cref="Definition.Reporting"/> gives the formulas.
/// </summary>
internal sealed unsafe class ObservationModel
{
    private readonly FilterMatrix _filter;
    private readonly FilterCell[][] _rows;
    private readonly int _width;
    private readonly Operand _share, _perCount, _relative, _shared, _minVariance, _sampleSize;
    private readonly bool _isSurvey;
    private readonly IPeriodAscertainment? _ascertainment;

    /// <param name="ascertainment">Needed where the series counts arrivals and its ascertainment changes with time.</param>
    public ObservationModel(Rates rates, FilterMatrix filter, IPeriodAscertainment? ascertainment)
    {
        _filter = filter;
        _rows = filter.Rows;
        _width = rates.Model.Width;
        _ascertainment = ascertainment;
        IsExact = filter.Reports is null;
        if (filter.Reports is { } plan)
        {
            _share = rates[plan.Share];
            _perCount = rates[plan.PerCount];
            _relative = rates[plan.Relative];
            _shared = rates[plan.Shared];
            _minVariance = rates[plan.MinVariance];
            _isSurvey = plan.SampleSize is not null;
            _sampleSize = plan.SampleSize is { } size ? rates[size] : default;
        }
    }

    /// <summary>Whether the reports are the events themselves.</summary>
    public bool IsExact { get; }

    /// <summary>What one person in a cell adds to its row's expected report.</summary>
    public double Weight(int node, int row, FilterCell cell) =>
        IsExact ? cell.Weight : cell.Weight * Share(node, cell) * PerPerson(node, row);

    public double Mean(int node, int row, ReadOnlySpan<double> state)
    {
        var sum = 0.0;
        foreach (var cell in _rows[row])
        {
            sum += Weight(node, row, cell) * state[Offset(cell)];
        }

        return sum;
    }

    /// <summary>The variance that is a row's own.</summary>
    public double Variance(int node, int row, ReadOnlySpan<double> state, double mean)
    {
        var first = _rows[row][0].Cohort;
        var unit = PerReport(node, row);
        var sum = (unit * unit * _minVariance.At(node)[first]) + (unit * Math.Abs(mean) * _perCount.At(node)[first])
            + (mean * mean * _relative.At(node)[first]);
        if (_isSurvey)
        {
            // The binomial n p (1 - p), where the mean is n p reports.
            return sum + Math.Max(0, mean * (unit - (mean / SampleSize(node, row))));
        }

        foreach (var cell in _rows[row])
        {
            var share = Math.Min(1, Share(node, cell));
            sum += unit * unit * cell.Weight * cell.Weight * share * (1 - share) * state[Offset(cell)];
        }

        return sum;
    }

    /// <summary>The relative variance that the rows have in common.</summary>
    public double SharedVariance(int node) => _shared.At(node)[0];

    public void ReverseSharedVariance(int node, double adjoint) => _shared.AdjointsAt(node)[0] += adjoint;

    /// <summary>Passes the derivatives of a result by a row's mean and own variance at a stop on to the path and the rates.</summary>
    public void Reverse(MeanPath path, int stop, int row, double mean, (double Mean, double Variance) by, MeanPathAdjoint adjoint)
    {
        var node = path.NodeOf(stop);
        var state = path.StateAt(stop);
        var byState = adjoint.ByStateAt(stop);
        if (IsExact)
        {
            foreach (var cell in _rows[row])
            {
                byState[Offset(cell)] += cell.Weight * by.Mean;
            }

            return;
        }

        var first = _rows[row][0].Cohort;
        var unit = PerReport(node, row);
        _minVariance.AdjointsAt(node)[first] += by.Variance * unit * unit;
        _perCount.AdjointsAt(node)[first] += by.Variance * unit * Math.Abs(mean);
        _relative.AdjointsAt(node)[first] += by.Variance * mean * mean;
        by.Mean += by.Variance * (Math.CopySign(unit * _perCount.At(node)[first], mean) + (2 * mean * _relative.At(node)[first]));
        by.Mean += _isSurvey ? by.Variance * (unit - (2 * mean / SampleSize(node, row))) : 0;
        var byPerson = by.Mean * PerPerson(node, row);
        foreach (var cell in _rows[row])
        {
            var share = Share(node, cell);
            var byThinning = share < 1 && !_isSurvey ? by.Variance * unit * unit * cell.Weight : 0;
            var byShare = cell.Weight * state[Offset(cell)] * (byPerson + (byThinning * (1 - (2 * share))));
            byState[Offset(cell)] += cell.Weight * share * (byPerson + (byThinning * (1 - share)));
            _share.AdjointsAt(node)[cell.Cohort] += byShare * (_ascertainment?.Mean(node, cell) ?? 1);
            (_ascertainment as PathAscertainment)?.Reverse(node, cell, byShare * _share.At(node)[cell.Cohort], adjoint);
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

    /// <summary>Draws every row's report: a binomial share of the events or of a survey, times gamma errors, in whole people.</summary>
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
            var seen = _isSurvey ? DrawPositives(node, row, state, random) : DrawReported(node, row, state, random);
            var first = _rows[row][0].Cohort;
            var own = random.Factor(_relative.At(node)[first] + (_perCount.At(node)[first] / Math.Max(Math.Abs(seen), 1)));
            var people = Math.Floor((seen * common * own) + random.Uniform());
            reports[row] = InUnits(node, row, _isSurvey ? Math.Min(people, SampleSize(node, row)) : people);
        }

        return reports;
    }

    private double DrawReported(int node, int row, ReadOnlySpan<double> state, RandomStream random)
    {
        var seen = 0.0;
        foreach (var cell in _rows[row])
        {
            var events = Math.Max(0, Math.Round(state[Offset(cell)]));
            var share = Share(node, cell);
            seen += cell.Weight * (share < 1 ? random.Binomial((long)events, share) : events * share);
        }

        return seen;
    }

    private double DrawPositives(int node, int row, ReadOnlySpan<double> state, RandomStream random)
    {
        var size = SampleSize(node, row);
        return random.Binomial((long)size, Math.Clamp(Mean(node, row, state) / PerReport(node, row) / size, 0, 1));
    }

    /// <summary>The chance that a person in a cell is reported, or in a survey is found positive if asked.</summary>
    private double Share(int node, FilterCell cell) => _share.At(node)[cell.Cohort] * (_ascertainment?.Mean(node, cell) ?? 1);

    private double SampleSize(int node, int row) => Math.Max(1, Math.Round(_sampleSize.At(node)[_rows[row][0].Cohort]));

    /// <summary>What one reported person comes to in the series' units.</summary>
    private double PerReport(int node, int row) => InUnits(node, row, 1);

    private double InUnits(int node, int row, double people) =>
        _filter.Series.Per is { } per ? people * per / (_isSurvey ? SampleSize(node, row) : _filter.Populations[row]) : people;

    /// <summary>The same for one person of the population, of whom a survey asks only some.</summary>
    private double PerPerson(int node, int row) =>
        _isSurvey ? (_filter.Series.Per ?? SampleSize(node, row)) / _filter.Populations[row] : PerReport(node, row);

    private int Offset(FilterCell cell) => (cell.Slot * _width) + cell.Cohort;
}
