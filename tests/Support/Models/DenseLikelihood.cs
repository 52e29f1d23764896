using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Tests.Support;

/// <summary>
/// Appendix A of Li et al. (2021) in plain dense algebra: the joint Gaussian of the whole state at every day on which a period ends,
/// and from it that of the data. It shares nothing with the tuned likelihood but the parser, and is the tests' oracle.
/// To restart, it conditions the joint state on each day's data before going on, and so ends with the smoothed state. It does not guard
/// against a class that an update halves.
/// </summary>
internal sealed class DenseLikelihood
{
    private readonly ModelDefinition _model;
    private readonly IReadOnlyList<ObservedSeries> _series;
    private readonly List<(double Day, Vector<double> Change)> _moments = [];
    private readonly double _step;
    private readonly double[] _corners;

    /// <param name="corners">Days on which rates bend or jump, where steps must end.</param>
    public DenseLikelihood(
        ModelDefinition model, IReadOnlyList<ObservedSeries> series, double[] parameters, double step, params double[] corners)
    {
        _model = model;
        _series = series;
        _step = step;
        _corners = corners;
        Dynamics = new DenseDynamics(model, series, parameters);
        Days = [.. series.SelectMany(s => Enumerable.Range(-1, s.Values.Count + 1).Select(s.PeriodEnd)).Append(0).Distinct().Order()];
        var size = Dynamics.Size;
        StateMean = Vector<double>.Build.Dense(Days.Count * size);
        StateCovariance = Matrix<double>.Build.Dense(Days.Count * size, Days.Count * size);
        StateMean.SetSubVector(0, size, Dynamics.InitialState());
        StateCovariance.SetSubMatrix(0, 0, Dynamics.InitialCovariance());
        for (var k = 1; k < Days.Count; k++)
        {
            var before = (k - 1) * size;
            var (state, sigma, evolution) = Integrate(
                Days[k - 1], Days[k], StateMean.SubVector(before, size), StateCovariance.SubMatrix(before, size, before, size));
            var withEarlier = evolution * StateCovariance.SubMatrix(before, size, 0, k * size);
            StateMean.SetSubVector(k * size, size, state);
            StateCovariance.SetSubMatrix(k * size, k * size, sigma);
            StateCovariance.SetSubMatrix(k * size, 0, withEarlier);
            StateCovariance.SetSubMatrix(0, k * size, withEarlier.Transpose());
            if (model.Likelihood == LikelihoodKind.Restart && Observe(day => day == Days[k]))
            {
                var gain = Covariance.Cholesky().Solve(Filter * StateCovariance).Transpose();
                StateMean += gain * (Data - Mean);
                StateCovariance -= gain * Filter * StateCovariance;
                if (model.Walks.Values.Any(walk => walk.State is not null))
                {
                    var classes = Enumerable.Range(0, model.Classes.Count * model.Cohorts.Count).ToList();
                    var scales = Matrix<double>.Build.DiagonalIdentity(StateMean.Count);
                    classes.ForEach(i => scales[(k * size) + i, (k * size) + i] = (StateMean[(k * size) + i] + 1) / (state[i] + 1));
                    StateCovariance = scales * StateCovariance * scales;
                }
            }
        }

        if (model.Likelihood == LikelihoodKind.Path)
        {
            Observe(_ => true);
        }
    }

    public DenseDynamics Dynamics { get; }

    /// <summary>The days of the joint state, from 0.</summary>
    public List<double> Days { get; }

    public Vector<double> StateMean { get; }

    public Matrix<double> StateCovariance { get; }

    public Matrix<double> Filter { get; private set; } = null!;

    /// <summary>In order of day, then series, then row.</summary>
    public Vector<double> Data { get; private set; } = null!;

    public Vector<double> Mean { get; private set; } = null!;

    public Matrix<double> Covariance { get; private set; } = null!;

    public double LogLikelihood { get; private set; }

    /// <summary>A compartment's place in the joint state.</summary>
    public int Index(double day, string name, int cohort) => (Days.IndexOf(day) * Dynamics.Size) + Dynamics.Index(name, cohort);

    /// <summary>Sets the Gaussian of some days' data, adds their density to the likelihood, and tells whether there are any.</summary>
    private bool Observe(Func<double, bool> isWanted)
    {
        var data = (from s in _series
                    from period in Enumerable.Range(0, s.Values.Count)
                    from row in Enumerable.Range(0, s.Filter.Count)
                    where s.Values[period][row] is not null && isWanted(s.PeriodEnd(period))
                    orderby s.PeriodEnd(period)
                    select (Series: s, Period: period, Row: row)).ToList();
        if (data.Count == 0)
        {
            return false;
        }

        Filter = Matrix<double>.Build.DenseOfRowVectors(
            data.Select(datum => FilterRow(datum.Series, datum.Period, datum.Row, (weight, share) => weight * share)));
        Data = Vector<double>.Build.DenseOfEnumerable(data.Select(datum => datum.Series.Values[datum.Period][datum.Row]!.Value));
        (Mean, Covariance) = (Filter * StateMean, Filter * StateCovariance * Filter.Transpose());
        foreach (var (a, (s, period, row)) in data.Index())
        {
            var (reporting, cohort) = (ReportingOf(s), s.Filter[row].Entries[0].Cohort);
            var thinning = FilterRow(s, period, row, (weight, share) => weight * weight * Math.Max(0, share * (1 - share))) * StateMean;
            Covariance[a, a] += thinning + Value(reporting.LeastVariance) + (Value(reporting.Dispersion) * Mean[a])
                + Math.Pow(Value(reporting.Noise) * Mean[a], 2);
            var shared = Math.Pow(Value(reporting.SharedNoise), 2)
                + Math.Pow(s.Completeness.ElementAtOrDefault(period)?.RelativeSd ?? 0, 2);
            foreach (var (b, _) in data.Index().Where(other => other.Item.Series == s && other.Item.Period == period))
            {
                Covariance[a, b] += shared * Mean[a] * Mean[b];
            }

            double Value(Formula formula) => Dynamics.Formulas.Value(formula, s.PeriodEnd(period), cohort);
        }

        var factors = Covariance.Cholesky();
        var deviation = Data - Mean;
        LogLikelihood -= ((deviation * factors.Solve(deviation)) + factors.DeterminantLn + (Data.Count * Math.Log(2 * Math.PI))) / 2;
        return true;
    }

    private Reporting ReportingOf(ObservedSeries series) => _model.Reporting.GetValueOrDefault(series.Name) ?? new();

    private double Share(ObservedSeries series, int period, string name, int cohort)
    {
        var (reporting, end) = (ReportingOf(series), series.PeriodEnd(period));
        var shift = series.Holidays.Sum(day => Math.Ceiling((day - end) / series.Period) switch { 0 => -1, -1 => 1, _ => 0 });
        return Ascertainment(series, period, name, cohort) * (series.Completeness.ElementAtOrDefault(period)?.Share ?? 1)
            * (1 + (shift * Dynamics.Formulas.Value(reporting.HolidayDelay, end, cohort)));
    }

    /// <summary>For arrivals, the mean over the period's events on the mean path, by Simpson's rule over the rate of events.</summary>
    private double Ascertainment(ObservedSeries series, int period, string name, int cohort)
    {
        var formula = ReportingOf(series).Ascertainment;
        var end = series.PeriodEnd(period);
        var counter = Dynamics.Index(series, name, cohort);
        var moments = _moments.FindAll(moment => moment.Day > end - series.Period && moment.Day < end);
        var events = moments.Sum(moment => moment.Change[counter]);
        return series.Kind == SeriesKind.Arrivals && events > 0
            ? moments.Sum(moment => moment.Change[counter] * Dynamics.Formulas.Value(formula, moment.Day, cohort)) / events
            : Dynamics.Formulas.Value(formula, end, cohort);
    }

    private Vector<double> FilterRow(ObservedSeries series, int period, int row, Func<double, double, double> weigh)
    {
        var weights = Vector<double>.Build.Dense(StateMean.Count);
        foreach (var (name, cohort, plain) in series.Filter[row].Entries)
        {
            var (index, weight) = (Dynamics.Index(series, name, cohort), weigh(plain, Share(series, period, name, cohort)));
            weights[(Days.IndexOf(series.PeriodEnd(period)) * Dynamics.Size) + index] += weight;
            weights[(Days.IndexOf(series.PeriodEnd(period - 1)) * Dynamics.Size) + index] -= series.Kind == SeriesKind.Arrivals
                ? weight
                : 0;
        }

        return weights;
    }

    /// <summary>The mean, the covariance Σ and the evolution U, side by side in one matrix, by the classical Runge-Kutta method.</summary>
    private (Vector<double> State, Matrix<double> Sigma, Matrix<double> Evolution) Integrate(
        double from, double to, Vector<double> state, Matrix<double> sigma)
    {
        const double inset = 1e-10;
        var size = Dynamics.Size;
        var all = state.ToColumnMatrix().Append(sigma).Append(Matrix<double>.Build.DenseIdentity(size));
        double[] ends = [from, .. _corners.Where(day => day > from && day < to).Order(), to];
        foreach (var (start, end) in ends.Zip(ends.Skip(1)))
        {
            var count = (int)Math.Ceiling(((end - start) / _step) - 1e-9);
            var h = (end - start) / count;
            foreach (var day in Enumerable.Range(0, count).Select(k => start + (k * h)))
            {
                var first = Slope(day + inset, all);
                var second = Slope(day + (h / 2), all + (h / 2 * first));
                var third = Slope(day + (h / 2), all + (h / 2 * second));
                var fourth = Slope(day + h - inset, all + (h * third));
                all += h / 6 * (first + (2 * (second + third)) + fourth);
                _moments.Add((day + inset, h / 6 * first.Column(0)));
                _moments.Add((day + (h / 2), h / 3 * (second + third).Column(0)));
                _moments.Add((day + h - inset, h / 6 * fourth.Column(0)));
            }
        }

        return (all.Column(0), all.SubMatrix(0, size, 1, size), all.SubMatrix(0, size, size + 1, size));

        Matrix<double> Slope(double day, Matrix<double> at)
        {
            var (drift, jacobian, noise) = Dynamics.At(day, at.Column(0));
            var spreading = jacobian * at.SubMatrix(0, size, 1, size);
            return drift.ToColumnMatrix().Append(spreading + spreading.Transpose() + noise)
                .Append(jacobian * at.SubMatrix(0, size, size + 1, size));
        }
    }
}
