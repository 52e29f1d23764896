using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Tests.Support;

/// <summary>
/// Section II of Li et al. (2021) as it stands: a list of events, each with a rate and a jump, and from them the drift, the dense
/// Jacobian J and the noise B. After the classes, the state has a running total of arrivals for each series and class, and
/// then the walks that are states. Where formulas read the state, their part of J is taken by central differences.
/// </summary>
internal sealed class DenseDynamics(ModelDefinition model, IReadOnlyList<ObservedSeries> series, double[] parameters)
{
    private readonly int _cohorts = model.Cohorts.Count;

    private readonly List<(ObservedSeries Series, string Class)> _totals = [.. series.Where(s => s.Kind == SeriesKind.Arrivals)
        .SelectMany(s => s.Filter.SelectMany(row => row.Entries).Select(entry => entry.Class).Distinct().Select(name => (s, name)))];

    private readonly List<(string Name, int Cohort, bool IsTrend)> _walks =
    [
        .. from walk in model.Walks
           where walk.Value.State is not null
           from cohort in Enumerable.Range(0, walk.Value.State!.PerCohort ? model.Cohorts.Count : 1)
           from part in Enumerable.Range(0, walk.Value.State!.TrendSd is null ? 1 : 2)
           select (walk.Key, cohort, part == 1),
    ];

    public Interpreter Formulas { get; } = new(model, parameters, series.Max(s => s.End));

    public int Size => FirstWalk + _walks.Count;

    private int FirstWalk => (model.Classes.Count + _totals.Count) * _cohorts;

    /// <summary>The place of a class, or of the level of a walk that is a state.</summary>
    public int Index(string name, int cohort) => model.Walks.GetValueOrDefault(name)?.State is { } walk
        ? FirstWalk + _walks.IndexOf((name, walk.PerCohort ? cohort : 0, false))
        : (model.Classes.ToList().IndexOf(name) * _cohorts) + cohort;

    /// <summary>The compartment that a series reads for a class.</summary>
    public int Index(ObservedSeries of, string name, int cohort) =>
        of.Kind == SeriesKind.Level ? Index(name, cohort) : ((model.Classes.Count + _totals.IndexOf((of, name))) * _cohorts) + cohort;

    public (Vector<double> Drift, Matrix<double> Jacobian, Matrix<double> Noise) At(double day, Vector<double> state)
    {
        var drift = Zeros();
        var jacobian = Matrix<double>.Build.Dense(Size, Size);
        var noise = Matrix<double>.Build.Dense(Size, Size);
        var read = new HashSet<int>();
        Formulas.State = (name, cohort) =>
        {
            read.Add(Index(name, cohort));
            return state[Index(name, cohort)];
        };
        var contacts = Contacts(day);
        foreach (var transition in model.Transitions)
        {
            var infection = transition as Infection;
            var shared = Zeros();
            foreach (var (cohort, rate, gradient, jump) in Events(transition, day, state, contacts))
            {
                foreach (var (row, sign) in jump)
                {
                    drift[row] += sign * rate;
                    jacobian.SetRow(row, jacobian.Row(row) + (sign * gradient));
                    jump.ForEach(other => noise[row, other.Index] += sign * other.Sign * rate
                        * (1 + Formulas.Value(infection?.Dispersion ?? 0, day, cohort)));
                    shared[row] = sign * rate * Formulas.Value(infection?.SharedNoise ?? 0, day, cohort);
                }
            }

            noise += shared.OuterProduct(shared);
        }

        foreach (var column in read.ToList())
        {
            var step = 1e-5 * Math.Max(1, Math.Abs(state[column]));
            var slope = (DriftWith(column, step) - DriftWith(column, -step)) / (2 * step);
            jacobian.SetColumn(column, jacobian.Column(column) + slope);
        }

        AddWalks(day, state, drift, jacobian, noise);
        return (drift, jacobian, noise);

        // Only the formulas see the change. The people whom their rates multiply are in the Jacobian already.
        Vector<double> DriftWith(int changed, double change)
        {
            Formulas.State = (name, cohort) => state[Index(name, cohort)] + (Index(name, cohort) == changed ? change : 0);
            var changedContacts = Contacts(day);
            var sum = Zeros();
            foreach (var (_, rate, _, jump) in model.Transitions.SelectMany(transition => Events(transition, day, state, changedContacts)))
            {
                jump.ForEach(part => sum[part.Index] += part.Sign * rate);
            }

            return sum;
        }
    }

    /// <summary>The covariance on day 0 that comes from walks with an uncertain start.</summary>
    public Matrix<double> InitialCovariance() => Matrix<double>.Build.DenseDiagonal(Size, Size, index =>
        index >= FirstWalk && _walks[index - FirstWalk] is (var name, var cohort, false)
            ? Math.Pow(Formulas.Value(model.Walks[name].State!.StartSd, 0, cohort), 2)
            : 0);

    public Vector<double> InitialState()
    {
        var (state, initial) = (Zeros(), model.Initial);
        var everyone = Enumerable.Range(0, _cohorts).ToList();
        if (initial.Mode is { } start)
        {
            everyone.ForEach(i => state[Index(initial.Rest, i)] = model.Cohorts[i].Population);
            var modes = At(0, state).Jacobian.Evd();
            var mode = modes.EigenVectors.Column(modes.EigenValues.Map(value => value.Real).MaximumIndex());
            var size = start.Over.Sum(name => everyone.Sum(i => Math.Abs(mode[Index(name, i)])));
            var sign = -Math.Sign(everyone.Sum(i => mode[Index(initial.Rest, i)]));
            state = (mode * (sign * Formulas.Value(start.Size, 0, 0) / size)).PointwiseMaximum(0);
        }

        foreach (var value in initial.Values)
        {
            everyone.Where(i => value.Cohort is null || value.Cohort == model.Cohorts[i].Name).ToList()
                .ForEach(i => state[Index(value.Class, i)] = Formulas.Value(value.Value, 0, i));
        }

        everyone.ForEach(i => state[Index(initial.Rest, i)] =
            model.Cohorts[i].Population - model.Classes.Where(name => name != initial.Rest).Sum(name => state[Index(name, i)]));
        return state;
    }

    private Vector<double> Zeros() => Vector<double>.Build.Dense(Size);

    /// <summary>A walk's trend lies just after its level.</summary>
    private void AddWalks(double day, Vector<double> state, Vector<double> drift, Matrix<double> jacobian, Matrix<double> noise)
    {
        foreach (var (k, (name, cohort, isTrend)) in _walks.Index())
        {
            var walk = model.Walks[name];
            var row = FirstWalk + k;
            var days = isTrend ? walk.State!.FadesIn : walk.State!.RevertsIn;
            jacobian[row, row] = days is null ? 0 : -1 / Formulas.Value(days, 0, cohort);
            if (!isTrend && walk.State.TrendSd is not null)
            {
                jacobian[row, row + 1] = 1.0 / 7;
            }

            drift[row] = jacobian.Row(row) * state;
            var sd = Formulas.Value(isTrend ? walk.State.TrendSd! : walk.Sd, 0, cohort);
            noise[row, row] = day >= Formulas.Value(walk.From, 0, cohort) ? sd * sd / 7 : 0;
        }
    }

    /// <summary>A transition's events: one for each cohort, or for a migration one for each pair of them.</summary>
    private IEnumerable<(int Cohort, double Rate, Vector<double> Gradient, List<(int Index, int Sign)> Jump)> Events(
        Transition transition, double day, Vector<double> state, Matrix<double> contacts)
    {
        for (var i = 0; i < _cohorts; i++)
        {
            if (transition is not Migration migration)
            {
                var (rate, gradient) = Rate(transition, i, day, state, contacts);
                yield return (i, rate, gradient, Jump(transition, i, i));
                continue;
            }

            for (var j = 0; j < _cohorts; j++)
            {
                var (rate, gradient) = Rate(new Progression(migration.From, migration.To, migration.Rate), i, day, state, contacts);
                yield return (i, rate * migration.Weights[i][j], gradient * migration.Weights[i][j], Jump(transition, i, j));
            }
        }
    }

    private Matrix<double> Contacts(double day) => model.Contacts.Count == 0
        ? Matrix<double>.Build.Dense(_cohorts, _cohorts, (_, j) =>
            model.Cohorts[j].Population / model.Cohorts.Sum(cohort => cohort.Population))
        : model.Contacts.Select(setting => Diagonal(setting.Scale, day) * Diagonal(setting.Activity, day)
            * Matrix<double>.Build.DenseOfRowArrays(setting.Matrix) * Diagonal(setting.Activity, day)).Aggregate((a, b) => a + b);

    private Matrix<double> Diagonal(Formula formula, double day) =>
        Matrix<double>.Build.Diagonal(_cohorts, _cohorts, i => Formulas.Value(formula, day, i));

    private (double Rate, Vector<double> Gradient) Rate(
        Transition transition, int i, double day, Vector<double> state, Matrix<double> contacts)
    {
        var gradient = Zeros();
        switch (transition)
        {
            case Progression step:
                gradient[Index(step.From, i)] = Formulas.Value(step.Rate, day, i);
                return (gradient * state, gradient);
            case Inflow inflow:
                inflow.Per.ToList().ForEach(name => gradient[Index(name, i)] = Formulas.Value(inflow.Rate, day, i));
                return (inflow.Per.Count > 0 ? gradient * state : Formulas.Value(inflow.Rate, day, i), gradient);
            default:
                var infection = (Infection)transition;
                var susceptibility = Formulas.Value(infection.Susceptibility, day, i);
                foreach (var (name, weight) in infection.Infectiousness)
                {
                    for (var j = 0; j < _cohorts; j++)
                    {
                        gradient[Index(name, j)] = susceptibility * contacts[i, j] * Formulas.Value(weight, day, j)
                            / model.Cohorts[j].Population;
                    }
                }

                var (force, susceptible) = (gradient * state, state[Index(infection.From, i)]);
                gradient *= susceptible;
                gradient[Index(infection.From, i)] += force;
                return (force * susceptible, gradient);
        }
    }

    private List<(int Index, int Sign)> Jump(Transition transition, int cohort, int destination)
    {
        var (from, to) = transition switch
        {
            Progression step => (step.From, step.To),
            Infection infection => (infection.From, infection.To),
            Migration migration => (migration.From, migration.To),
            _ => ((string?)null, ((Inflow)transition).To),
        };
        return
        [
            .. new[] { from }.OfType<string>().Select(name => (Index(name, cohort), -1)),
            .. new[] { to }.OfType<string>().Select(name => (Index(name, destination), 1)),
            .. _totals.Where(total => total.Class == to && from != to
                    && (total.Series.From.Count == 0 || total.Series.From.Contains(from)))
                .Select(total => (Index(total.Series, total.Class, destination), 1)),
        ];
    }
}
