using EpiFlow.Models.Definition;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Priors;

namespace EpiFlow.Models.Compilation;

/// <summary>Checks a model's names, and compiles its formulas into one graph.</summary>
internal sealed class Symbols
{
    private readonly ModelDefinition _model;
    private readonly Scope _timed;
    private readonly Scope _atStart;
    private readonly List<Requirement> _requirements = [];

    /// <param name="lastDay">The day up to which random walks go on. Their steps after the window are the last parameters.</param>
    public Symbols(ModelDefinition model, double windowEnd, double lastDay)
    {
        ModelLimits.Check(model);
        _model = model;
        string[] cohorts = [.. model.Cohorts.Select(cohort => cohort.Name)];
        RequireDistinct("cohort", cohorts);
        RequireDistinct("class", model.Classes);
        RequireDistinct("name", ["t", "N", .. model.Parameters.Select(parameter => parameter.Name),
            .. model.Constants.Keys, .. model.Formulas.Keys, .. model.Inputs.Keys, .. model.Walks.Keys]);
        if (model.Cohorts.FirstOrDefault(cohort => !(cohort.Population > 0 && double.IsFinite(cohort.Population))) is { } empty)
        {
            throw new ModelException("", $"the cohort '{empty.Name}' has no population. Give it one, or merge it with a neighbour.");
        }

        Graph = new(cohorts.Length);
        var values = new Dictionary<string, Node> { ["N"] = Graph.Constant([.. model.Cohorts.Select(cohort => cohort.Population)]) };
        foreach (var (name, constant) in model.Constants)
        {
            RequireOneEach(name, constant.Length, constant.Length == 1 ? 1 : cohorts.Length);
            values[name] = Graph.Constant(constant);
        }

        var names = new List<string>();
        foreach (var parameter in model.Parameters)
        {
            RequireOneEach(parameter.Name, parameter.Priors.Count, parameter.PerCohort ? cohorts.Length : 1);
            values[parameter.Name] = Graph.Parameter(names.Count, parameter.Priors.Count);
            names.AddRange(parameter.PerCohort ? cohorts.Select(cohort => $"{parameter.Name}[{cohort}]") : [parameter.Name]);
        }

        // Anything else of the same name hides a class. A trial state of the integrator may dip below zero, and is read as zero.
        string[] taken = ["t", "pi", .. values.Keys, .. model.Formulas.Keys, .. model.Inputs.Keys, .. model.Walks.Keys];
        foreach (var (slot, name) in model.Classes.Index().Where(each => !taken.Contains(each.Item)))
        {
            values[name] = Graph.Apply(Operation.Max, Graph.State(slot), Graph.Number(0));
        }

        WalkStates = new WalkStates(model, Graph);
        _atStart = CreateScope(Graph.Number(0), InputAtStart, _ => Graph.Number(0));
        var knotted = model.Walks.Where(walk => walk.Value.State is null).ToDictionary();
        var walks = new WalkSteps(knotted, _atStart, names.Count, windowEnd, lastDay);
        Parameters = new([.. names, .. walks.Names], [.. model.Parameters.SelectMany(parameter => parameter.Priors), .. walks.Priors]);
        _timed = CreateScope(Graph.Time, Input, name => model.Walks[name].State is null
            ? Graph.Apply(Operation.Multiply, Graph.Walk(walks[name]), Fixed(model.Walks[name].Sd, $"the sd of the walk '{name}'"))
            : WalkStates[name]);

        // A mistake in a formula is reported even if nothing uses it yet.
        foreach (var name in model.Formulas.Keys)
        {
            _timed.Compile(model.Formulas[name]);
            ModelLimits.CheckOperations(Graph.Count, model.Formulas[name]);
        }

        Scope CreateScope(Node time, Func<InputSeries, Node> input, Func<string, Node> walk) => new(
            Graph,
            values.Append(new("t", time))
                .Concat(model.Inputs.Select(series => KeyValuePair.Create(series.Key, input(series.Value))))
                .Concat(model.Walks.Keys.Select(name => KeyValuePair.Create(name, walk(name))))
                .ToDictionary(),
            model.Formulas,
            cohorts);
    }

    public ExpressionGraph Graph { get; }

    public ParameterSpace Parameters { get; }

    public WalkStates WalkStates { get; }

    /// <summary>One for each node that <see cref="Rate"/> and <see cref="AtStart"/> have made.</summary>
    public IReadOnlyList<Requirement> Requirements => _requirements;

    /// <summary>A quantity for each cohort that may change with time and cannot be negative.</summary>
    public Node Rate(Formula formula, string what) => NonNegative(_timed.Compile(formula), formula, what);

    /// <summary>Any quantity, as it stands: one number, or one for each cohort.</summary>
    public Node Value(Formula formula) => _timed.Compile(formula);

    /// <summary>A rate on day 0.</summary>
    public Node AtStart(Formula formula, string what) => NonNegative(Fixed(formula, what), formula, what);

    /// <summary>A quantity of either sign that is worked out before day 0.</summary>
    public Node Fixed(Formula formula, string what) => _atStart.Compile(formula) is { StateDependent: false } node
        ? node
        : throw new ModelException(
            formula.Position, $"{what}, '{formula.Text}', uses the size of a class, which is not known before the start. Use a parameter.");

    public int Class(string name, string place) => Find("class", name, _model.Classes, place);

    public int Cohort(string name, string place) => Find("cohort", name, [.. _model.Cohorts.Select(cohort => cohort.Name)], place);

    private static int Find(string kind, string name, IReadOnlyList<string> names, string place) =>
        names.ToList().IndexOf(name) is >= 0 and var index
            ? index
            : throw new ModelException(place, $"unknown {kind} '{name}'. {Spelling.Suggest(name, names)}");

    private static void RequireDistinct(string kind, IReadOnlyList<string> names)
    {
        if (names.Count == 0)
        {
            throw new ModelException("", $"the model needs at least one {kind}.");
        }

        if (names.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
        {
            var reserved = kind == "name" ? " (t is the day, and N the cohort's population)" : "";
            throw new ModelException("", $"the {kind} '{repeated}' is defined twice{reserved}. Rename one.");
        }
    }

    private static void RequireOneEach(string name, int given, int needed)
    {
        if (given != needed)
        {
            throw new ModelException("", $"'{name}' has {given} values, but needs {needed}. Give one value, or one for each cohort.");
        }
    }

    private Node Input(InputSeries series) => Graph.Input([.. series.Parts().Select(Func<double, double> (part) => part.At)]);

    private Node InputAtStart(InputSeries series) => Graph.Constant([.. series.Parts().Select(part => part.At(0))]);

    private Node NonNegative(Node node, Formula formula, string what)
    {
        ModelLimits.CheckOperations(Graph.Count, formula);
        var fault = new Fault(
            formula.Position, $"{what}, '{formula.Text}', is negative or not a finite number. Correct it, or bound the parameters in it.");
        _requirements.Add(node.Number is null or (>= 0 and < double.PositiveInfinity)
            ? new(Graph.Spread(node), fault)
            : throw new ModelException(fault.Position, fault.Problem));
        return Graph.Spread(node);
    }
}
