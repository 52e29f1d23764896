using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Tests.Support;

/// <summary>
/// Section II of Li et al. (2021) as it stands: a list of events, each with a rate and a jump, and from them the drift, the dense
/// Jacobian J and the noise B. After the classes, the state has a running total of arrivals for each series and class.
/// </summary>
internal sealed class DenseDynamics(ModelDefinition model, IReadOnlyList<ObservedSeries> series, double[] parameters)
{
    private readonly int _cohorts = model.Cohorts.Count;

    private readonly List<(ObservedSeries Series, string Class)> _totals = [.. series.Where(s => s.Kind == SeriesKind.Arrivals)
        .SelectMany(s => s.Filter.SelectMany(row => row.Entries).Select(entry => entry.Class).Distinct().Select(name => (s, name)))];

    public Interpreter Formulas { get; } = new(model, parameters, series.Max(s => s.End));

    public int Size => (model.Classes.Count + _totals.Count) * _cohorts;

    public int Index(string name, int cohort) => (model.Classes.ToList().IndexOf(name) * _cohorts) + cohort;

    /// <summary>The compartment that a series reads for a class.</summary>
    public int Index(ObservedSeries of, string name, int cohort) =>
        of.Kind == SeriesKind.Level ? Index(name, cohort) : ((model.Classes.Count + _totals.IndexOf((of, name))) * _cohorts) + cohort;

    public (Vector<double> Drift, Matrix<double> Jacobian, Matrix<double> Noise) At(double day, Vector<double> state)
    {
        var (drift, jacobian, noise) = (Zeros(), Matrix<double>.Build.Dense(Size, Size), Matrix<double>.Build.Dense(Size, Size));
        var contacts = Contacts(day);
        foreach (var transition in model.Transitions)
        {
            var (infection, shared) = (transition as Infection, Zeros());
            for (var cohort = 0; cohort < _cohorts; cohort++)
            {
                var (rate, gradient) = Rate(transition, cohort, day, state, contacts);
                var jump = Jump(transition, cohort);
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

        return (drift, jacobian, noise);
    }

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

    private List<(int Index, int Sign)> Jump(Transition transition, int cohort)
    {
        var (from, to) = transition switch
        {
            Progression step => (step.From, step.To),
            Infection infection => (infection.From, infection.To),
            _ => ((string?)null, ((Inflow)transition).To),
        };
        return
        [
            .. new[] { from }.OfType<string>().Select(name => (Index(name, cohort), -1)),
            .. new[] { to }.OfType<string>().Select(name => (Index(name, cohort), 1)),
            .. _totals.Where(total => total.Class == to && (total.Series.From.Count == 0 || total.Series.From.Contains(from)))
                .Select(total => (Index(total.Series, total.Class, cohort), 1)),
        ];
    }
}
