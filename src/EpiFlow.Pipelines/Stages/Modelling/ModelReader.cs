using System.Text.RegularExpressions;
using EpiFlow.Ingest.Values;
using EpiFlow.Models.Definition;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Stages.Observing;

namespace EpiFlow.Pipelines.Stages.Modelling;

/// <summary>Turns a variant's settings into a model, for the cohorts, matrices and input series that the data supply.</summary>
internal sealed class ModelReader
{
    /// <summary>A class, or a class in one cohort, as <c>E[75+]</c>.</summary>
    private static readonly Regex Compartment = Pattern.Of(@"(?s)^(?<class>.*?)\s*(\[\s*(?<cohort>.*?)\s*\])?$");

    private readonly FormulaReader _formulas = new();
    private readonly Setting _model;
    private readonly ObserveResult _data;
    private readonly List<string> _classes = [];

    private ModelReader(Setting model, ObserveResult data) => (_model, _data) = (model, data);

    public static VariantModel Read(Variant variant, ObserveResult data) => new ModelReader(variant.Model, data).Read(variant);

    private VariantModel Read(Variant variant)
    {
        var labels = ReadClasses(_model["classes"]);
        var parameters = new ParameterReader(_data.Fitted.Cohorts, _formulas);
        foreach (var (parameter, setting) in _model["parameters"].Entries)
        {
            parameters.Read(parameter, setting);
        }

        var transitions = _model["transitions"].Items is { Count: > 0 } items
            ? items
            : throw _model["transitions"].Expected("a list of at least one transition");
        var schedules = ScheduleReader.Read(_model["schedules"], _data);
        var noise = new NoiseReader(_model, _data.Fitted, _formulas);
        var definition = new ModelDefinition
        {
            Cohorts = _data.Fitted.Cohorts,
            Classes = _classes,
            Parameters = parameters.Inferred,
            Formulas = _model["formulas"].Entries.ToDictionary(entry => entry.Name, entry => _formulas.Read(entry.Value)),
            Contacts = [.. _model["contacts"].Entries.Select(entry => ReadContacts(entry.Name, entry.Value))],
            Transitions = [.. transitions.SelectMany(ReadTransitions, (setting, each) => each with { Position = setting.Position })],
            Initial = ReadInitial(_model["initial"]),
            Walks = noise.Walks(),
            Reporting = noise.Reporting(),
            CohortsPosition = variant.CohortsPosition,
            ClassesPosition = _model["classes"].Position,
        };
        var derived = _model["derived"].Entries.Select(entry => ReadDerived(entry.Name, entry.Value)).ToList();
        var stages = new ErlangStages(_model["stages"], _classes);
        string[] supplied = [.. _data.Fitted.Constants.Keys, .. _data.Inputs.Keys, .. _data.Covariates.Keys];
        ModelNames.Check(_model, supplied, _classes, _formulas.Used);

        // Only the data that a formula names become part of the model, so that a change to the rest refits nothing.
        definition = definition with
        {
            Likelihood = variant.Likelihood ?? DefaultLikelihood(definition),
            Constants = parameters.Fixed.Concat(Named(_data.Constants)).ToDictionary(),
            Inputs = Named(_data.Inputs).Concat(Named(_data.Covariates)).Concat(Named(schedules)).ToDictionary(),
        };
        definition = stages.Expand(definition);
        LabelledParameter[] labelled = [.. parameters.Labelled, .. definition.Walks.Count > 0 ? noise.Steps(definition) : []];
        return new(variant.Name, definition, labelled)
        {
            Description = _model["description"].Text(""),
            ClassLabels = stages.Expand(labels),
            Derived = [.. derived.UnionBy(noise.States(), quantity => quantity.Name)],
        };
    }

    private DerivedQuantity ReadDerived(string name, Setting setting)
    {
        ModelNames.Require(name, setting);
        return setting.IsMap
            ? new DerivedQuantity(name, _formulas.Read(setting.Only("value", "label")["value"]), setting["label"].Text(""))
            : new DerivedQuantity(name, _formulas.Read(setting));
    }

    /// <summary>The paper's, unless the model asks for something that only the other can do.</summary>
    private static LikelihoodKind DefaultLikelihood(ModelDefinition model) =>
        model.Initial.FromCounts is null && model.Walks.Values.All(walk => walk.State is null)
            ? LikelihoodKind.Path
            : LikelihoodKind.Restart;

    private Dictionary<string, string> ReadClasses(Setting classes)
    {
        var named = classes.IsMap ? classes.AllEntries : [.. classes.Items.Select(item => (item.Text(), item))];
        foreach (var (name, setting) in named.Count > 0 ? named : throw classes.Expected("a list of classes, such as [S, I, R]"))
        {
            ModelNames.Require(name, setting);
            _classes.Add(_classes.Contains(name) ? throw setting.Error($"the class '{name}' is listed twice. Remove one.") : name);
        }

        return classes.IsMap ? classes.Entries.ToDictionary(entry => entry.Name, entry => entry.Value.Text()) : [];
    }

    private ContactSetting ReadContacts(string name, Setting setting)
    {
        setting.Only("matrix", "activity", "scale");
        return new(name, _data.Fitted.Matrices[setting["matrix"].OneOf(_data.Fitted.Matrices.Keys, "matrix")])
        {
            Activity = _formulas.Read(setting["activity"], 1),
            Scale = _formulas.Read(setting["scale"], 1),
        };
    }

    private IEnumerable<Transition> ReadTransitions(Setting setting) =>
        setting["to_cohort"].Exists ? new MigrationReader(_data.Fitted, _classes, _formulas).Read(setting) : [ReadTransition(setting)];

    private Transition ReadTransition(Setting setting)
    {
        setting.Only("from", "to", "rate", "infection", "per", "to_cohort");
        var from = setting["from"];
        var to = setting["to"];
        var rate = setting["rate"];
        var infection = setting["infection"];
        var per = setting["per"];
        if (per.Exists && from.Exists)
        {
            throw per.Error("only an inflow, which has no 'from', takes 'per'. Remove one of the two.");
        }

        if (!infection.Exists)
        {
            return from.Exists
                ? new Progression(Class(from), to.Exists ? Class(to) : null, _formulas.Read(rate))
                : new Inflow(Class(to), _formulas.Read(rate)) { Per = [.. per.Items.Select(Class)] };
        }

        if (rate.Exists)
        {
            throw rate.Error("a transition has either a rate or an infection. Remove one of the two.");
        }

        var by = infection.Only("susceptibility", "by", "dispersion", "shared_noise")["by"];
        var infectious = by.IsMap
            ? by.AllEntries.ToDictionary(entry => Class(entry.Value.Naming(entry.Name)), entry => _formulas.Read(entry.Value))
            : by.Items.Select(Class).Distinct().ToDictionary(name => name, _ => (Formula)1);
        return infectious.Count > 0
            ? new Infection(Class(from), Class(to), _formulas.Read(infection["susceptibility"]), infectious)
            {
                Dispersion = _formulas.Read(infection["dispersion"], 0),
                SharedNoise = _formulas.Read(infection["shared_noise"], 0),
            }
            : throw by.Expected("the infectious classes with their infectiousness, such as {I: 1}");
    }

    private InitialCondition ReadInitial(Setting setting)
    {
        var mode = setting.Only("rest", "mode", "from_counts", "values")["mode"].Only("size", "over");
        var over = mode["over"].Items.Select(Class).ToList();
        if (mode.Exists && over.Count == 0)
        {
            throw mode["over"].Expected("the classes whose people make up the mode's size, such as [E, I]");
        }

        return new(Class(setting["rest"]))
        {
            Mode = mode.Exists ? new(_formulas.Read(mode["size"]), over) : null,
            FromCounts = ReadCountsStart(setting["from_counts"]),
            Values = [.. setting["values"].Entries.Select(entry => ReadInitialValue(entry.Name, entry.Value))],
            Position = setting.Position,
        };
    }

    private CountsStart? ReadCountsStart(Setting setting)
    {
        if (!setting.IsMap)
        {
            return setting.Flag() ? new CountsStart(Series: null) : null;
        }

        var series = setting.Only("series", "uncertainty")["series"].IfGiven();
        var start = new CountsStart(series?.OneOf(_data.Fitted.Series.Select(each => each.Name), "series"));
        return start with { Uncertainty = _formulas.Read(setting["uncertainty"], start.Uncertainty) };
    }

    private InitialValue ReadInitialValue(string target, Setting setting)
    {
        var parts = Compartment.Match(target).Groups;
        var cohort = parts["cohort"].Success
            ? setting.Naming(parts["cohort"].Value).OneOf(_data.Fitted.Cohorts.Select(each => each.Name), "cohort")
            : null;
        return new(Class(setting.Naming(parts["class"].Value)), cohort, _formulas.Read(setting));
    }

    private IEnumerable<KeyValuePair<string, T>> Named<T>(IReadOnlyDictionary<string, T> supplied) =>
        supplied.Where(entry => _formulas.Used.ContainsKey(entry.Key));

    private string Class(Setting setting) => setting.OneOf(_classes, "class");
}
