using System.Text.Json.Serialization;

namespace EpiFlow.Models.Definition;

/// <summary>
/// A stochastic compartment model as plain data: cohorts by classes, and the transitions between classes.
/// Time is in days from the start of the window, and populations are in people.
/// </summary>
internal sealed record ModelDefinition
{
    public required IReadOnlyList<Cohort> Cohorts { get; init; }

    public required IReadOnlyList<string> Classes { get; init; }

    public required IReadOnlyList<Transition> Transitions { get; init; }

    public required InitialCondition Initial { get; init; }

    /// <summary>The inferred parameters, in the order in which results list them.</summary>
    public IReadOnlyList<ParameterDefinition> Parameters { get; init; } = [];

    /// <summary>Fixed numbers by name: one value, or one for each cohort.</summary>
    public IReadOnlyDictionary<string, double[]> Constants { get; init; } = new Dictionary<string, double[]>();

    /// <summary>Named expressions that other expressions can use, in any order.</summary>
    public IReadOnlyDictionary<string, Formula> Formulas { get; init; } = new Dictionary<string, Formula>();

    /// <summary>Known functions of time by name, such as mobility.</summary>
    public IReadOnlyDictionary<string, InputSeries> Inputs { get; init; } = new Dictionary<string, InputSeries>();

    /// <summary>The settings in which people meet. With none, everyone mixes at random and makes one contact a day.</summary>
    public IReadOnlyList<ContactSetting> Contacts { get; init; } = [];

    /// <summary>Curves that wander with time, by the names that expressions use.</summary>
    public IReadOnlyDictionary<string, RandomWalk> Walks { get; init; } = new Dictionary<string, RandomWalk>();

    /// <summary>By the name of a series. One that is not here reports its events exactly.</summary>
    public IReadOnlyDictionary<string, Reporting> Reporting { get; init; } = new Dictionary<string, Reporting>();

    /// <summary>It belongs to the model because it decides what a walk and a start may be.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public LikelihoodKind Likelihood { get; init; }

    /// <summary>Where the cohorts were written, for messages.</summary>
    [JsonIgnore]
    public string CohortsPosition { get; init; } = "";

    /// <summary>Where the classes were written, for messages.</summary>
    [JsonIgnore]
    public string ClassesPosition { get; init; } = "";

    /// <summary>Names that a series may observe, each of which stands for a chain of <see cref="Classes"/>.</summary>
    [JsonIgnore]
    public IReadOnlyDictionary<string, string[]> Stages { get; init; } = new Dictionary<string, string[]>();

    /// <summary>The classes that a name stands for: its stages, or else itself.</summary>
    public string[] StagesOf(string name) => Stages.GetValueOrDefault(name) ?? [name];

    public IReadOnlyList<ContactSetting> ContactsOrRandomMixing()
    {
        var total = Cohorts.Sum(cohort => cohort.Population);
        return Contacts.Count > 0
            ? Contacts
            : [new("all", [.. Cohorts.Select(_ => Cohorts.Select(met => met.Population / total).ToArray())])];
    }
}
