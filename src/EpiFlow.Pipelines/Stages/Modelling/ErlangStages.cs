using System.Diagnostics;
using EpiFlow.Models.Definition;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Stages.Modelling;

/// <summary>
/// Reads <c>model.stages</c>, and splits each class that it names into a chain of k stages (the linear chain trick). People enter the
/// first stage and pass through each at k times the class's total rate of leaving, so the time in the class is Erlang-distributed with
/// the same mean, and the same shares leave by each way.
/// </summary>
internal sealed class ErlangStages
{
    private const int MaxStages = 20;

    private readonly Setting _setting;
    private readonly Dictionary<string, string[]> _stages = [];

    public ErlangStages(Setting setting, IReadOnlyList<string> classes)
    {
        _setting = setting;
        foreach (var (name, count) in setting.Entries)
        {
            count.Naming(name).OneOf(classes, "class");
            string[] stages = [.. Enumerable.Range(1, count.Integer(min: 1, max: MaxStages)).Select(stage => $"{name}_{stage}")];
            if (stages.Length > 1)
            {
                _stages[name] = stages.Intersect(classes).FirstOrDefault() is { } taken
                    ? throw count.Error($"a stage would be named '{taken}', which is already a class. Rename that class.")
                    : stages;
            }
        }
    }

    public ModelDefinition Expand(ModelDefinition model)
    {
        if (_stages.ContainsKey(model.Initial.Rest))
        {
            throw _setting[model.Initial.Rest].Error("the class that holds the rest of the population cannot have stages. Remove them.");
        }

        return _stages.Count == 0 ? model : model with
        {
            Stages = _stages,
            Classes = All(model.Classes),
            Transitions = [.. model.Transitions.SelectMany(Expand), .. _stages.Keys.SelectMany(name => Chain(name, model))],
            Formulas = model.Formulas.Concat(Totals(model)).ToDictionary(),
            Initial = model.Initial with
            {
                Mode = model.Initial.Mode is { } mode ? mode with { Over = All(mode.Over) } : null,
                Values = [.. model.Initial.Values.SelectMany(ShareEqually)],
            },
        };
    }

    /// <summary>The classes' labels, with one for each stage.</summary>
    public Dictionary<string, string> Expand(Dictionary<string, string> labels) => (
        from label in labels
        from stage in Of(label.Key).Index()
        select (stage.Item, _stages.ContainsKey(label.Key) ? $"{label.Value}, stage {stage.Index + 1}" : label.Value)).ToDictionary();

    private string[] Of(string name) => _stages.GetValueOrDefault(name) ?? [name];

    private string[] All(IEnumerable<string> names) => [.. names.SelectMany(Of)];

    private Formula TimesStages(Formula rate, string name) =>
        _stages.TryGetValue(name, out var stages) ? rate with { Text = $"{stages.Length} * ({rate.Text})" } : rate;

    /// <summary>Only the last stage leaves at a rate. Infection and moves between cohorts can befall any.</summary>
    private IEnumerable<Transition> Expand(Transition transition) => transition switch
    {
        Progression step =>
            [step with { From = Of(step.From)[^1], To = step.To is { } to ? Of(to)[0] : null, Rate = TimesStages(step.Rate, step.From) }],
        Infection infection => Of(infection.From).Select(stage => infection with
        {
            From = stage,
            To = Of(infection.To)[0],
            Infectiousness = infection.Infectiousness.SelectMany(by => Of(by.Key), (by, source) => (source, by.Value)).ToDictionary(),
        }),
        Inflow inflow => [inflow with { To = Of(inflow.To)[0], Per = All(inflow.Per) }],
        Migration move => Of(move.From).Select(stage => move with { From = stage, To = move.To == move.From ? stage : Of(move.To)[0] }),
        _ => throw new UnreachableException(),
    };

    private IEnumerable<Transition> Chain(string name, ModelDefinition model)
    {
        var exits = model.Transitions.OfType<Progression>().Where(step => step.From == name).ToList();
        if (exits.Count == 0 || exits.Exists(step => step.To == name))
        {
            throw _setting[name].Error($"stages divide the time until people leave '{name}', but no transition with a rate leads from "
                + "it to another class. Add one, or remove the stages.");
        }

        var total = exits[0].Rate with { Text = string.Join(" + ", exits.Select(step => $"({step.Rate.Text})")) };
        return Of(name).Zip(Of(name).Skip(1), (from, to) =>
            new Progression(from, to, TimesStages(total, name)) { Position = exits[0].Position });
    }

    /// <summary>In formulas a class's name stands for all its stages, unless something else has that name.</summary>
    private IEnumerable<KeyValuePair<string, Formula>> Totals(ModelDefinition model)
    {
        string[] taken =
        [
            "t", "N", "pi", .. model.Parameters.Select(parameter => parameter.Name), .. model.Constants.Keys, .. model.Formulas.Keys,
            .. model.Inputs.Keys, .. model.Walks.Keys,
        ];
        if (_stages.FirstOrDefault(staged => staged.Value.Intersect(taken).Any()) is { Key: { } name } clash)
        {
            throw _setting[name].Error($"a stage would be named '{clash.Value.Intersect(taken).First()}', which is in use. Rename that.");
        }

        return _stages.Where(staged => !taken.Contains(staged.Key))
            .Select(staged => KeyValuePair.Create(staged.Key, new Formula(string.Join(" + ", staged.Value), _setting.Position)));
    }

    private IEnumerable<InitialValue> ShareEqually(InitialValue start) => _stages.TryGetValue(start.Class, out var stages)
        ? stages.Select(stage =>
            start with { Class = stage, Value = start.Value with { Text = $"({start.Value.Text}) / {stages.Length}" } })
        : [start];
}
