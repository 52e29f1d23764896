using EpiFlow.Forecasts.Results;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Simulation;

namespace EpiFlow.Inference.Forecasting;

/// <summary>Which number of a derived quantity a value is.</summary>
/// <param name="Day">Null for a quantity that does not change.</param>
internal sealed record DerivedKey(string Name, string Label, string Cohort, double? Day);

/// <summary>
/// Works out the derived quantities of a draw: the model's own formulas, and the two that every model of one population has.
/// It serves one thread.
/// </summary>
internal sealed class DerivedValues(CompiledModel model, IReadOnlyList<DerivedQuantity> quantities)
{
    private const string BasicReproductionNumber = "basic_reproduction_number";
    private const string AttackRateName = "attack_rate";

    private readonly Transmission _transmission = new(model);
    private readonly (DerivedQuantity Quantity, DerivedFormula Formula)[] _formulas =
        [.. quantities.Select(quantity => (quantity, new DerivedFormula(model, quantity.Value)))];

    /// <summary>Finds a mistake now, and not after the model has been fitted.</summary>
    /// <exception cref="Models.ModelException">A formula is malformed.</exception>
    public static void Check(CompiledModel model, IReadOnlyList<DerivedQuantity> quantities) => _ = new DerivedValues(model, quantities);

    /// <summary>The quantities that depend on the parameters alone.</summary>
    public IEnumerable<(DerivedKey Key, double Value)> OfParameters(double[] parameters) => _formulas
        .Where(each => !each.Formula.ChangesWithTime)
        .SelectMany(each => Keyed(each.Quantity.Name, each.Quantity.Label, day: null, each.Formula.At(parameters, 0, [])));

    /// <summary>The rest, on the path that was last drawn: at day 0 and at each stop in the window.</summary>
    public List<(DerivedKey Key, double Value)> OfPath(double[] parameters, ConditionalPaths conditional, NextGeneration generation)
    {
        List<(DerivedKey, double)> values = [];
        var stops = conditional.Path.Stops;
        foreach (var (quantity, formula) in _formulas.Where(each => each.Formula.ChangesWithTime))
        {
            for (var stop = -1; stop < conditional.WindowStops; stop++)
            {
                var day = stop < 0 ? 0 : stops[stop].Day;
                values.AddRange(Keyed(quantity.Name, quantity.Label, day, formula.At(parameters, day, conditional.StateAt(stop))));
            }
        }

        if (_transmission.NaiveClass is not { } naive)
        {
            return values;
        }

        if (!IsReplaced(BasicReproductionNumber))
        {
            const string label = "Basic reproduction number R0, at the rates of day 0";
            values.AddRange(Keyed(BasicReproductionNumber, label, day: null, [generation.Basic(naive)]));
        }

        if (!IsReplaced(AttackRateName))
        {
            const string label = "Attack rate: infections since day 0, as a share of the population";
            var byStop = new AttackRate(conditional, _transmission).ByStop();
            values.AddRange(byStop.SelectMany((shares, stop) => Keyed(AttackRateName, label, stops[stop].Day, shares)));
        }

        return values;
    }

    private bool IsReplaced(string name) => quantities.Any(quantity => quantity.Name == name);

    /// <summary>Several values are the cohorts' in turn. A lone value, or one after those, is everyone's.</summary>
    private IEnumerable<(DerivedKey, double)> Keyed(string name, string label, double? day, double[] values) =>
        from each in values.Index()
        let cohort = values.Length > 1 && each.Index < model.Cohorts ? model.Definition.Cohorts[each.Index].Name : ForecastResult.All
        select (new DerivedKey(name, label, cohort, day), each.Item);
}
