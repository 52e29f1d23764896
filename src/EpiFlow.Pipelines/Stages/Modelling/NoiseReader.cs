using System.Globalization;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Priors;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Stages.Observing;

namespace EpiFlow.Pipelines.Stages.Modelling;

/// <summary>Reads the sections of a model that let it vary beyond demographic chance: <c>walks</c> and <c>reporting</c>.</summary>
internal sealed class NoiseReader(Setting model, FitData data, FormulaReader formulas)
{
    private static readonly string[] StateKeys = ["per", "start_sd", "reverts_in", "trend"];

    public Dictionary<string, RandomWalk> Walks() => model["walks"].Entries.ToDictionary(entry => entry.Name, entry =>
    {
        var walk = entry.Value.Only(["sd", "every", "from", "label", "state", .. StateKeys]);
        RandomWalk defaults = new(formulas.Read(walk["sd"]));
        return defaults with
        {
            Every = walk["every"].Number(defaults.Every),
            From = formulas.Read(walk["from"], defaults.From),
            State = ReadState(walk),
        };
    });

    public Dictionary<string, Reporting> Reporting() => model["reporting"].Entries.ToDictionary(
        entry => entry.Value.Naming(entry.Name).OneOf(data.Series.Select(series => series.Name), "series"),
        entry => Read(entry.Value.Only(
            "ascertainment", "dispersion", "noise", "shared_noise", "least_variance", "holiday_delay", "sample_size")));

    /// <summary>The parameters that the walks add, which follow the listed ones.</summary>
    public IEnumerable<LabelledParameter> Steps(ModelDefinition definition)
    {
        var all = new Symbols(definition, data.Series.Select(series => series.End).DefaultIfEmpty().Max(), lastDay: 0).Parameters;
        return all.Names.Zip(all.Priors, (name, prior) => (Name: name, Prior: prior))
            .Skip(definition.Parameters.Sum(parameter => parameter.Priors.Count))
            .Select(step => Step(step.Name, step.Prior));
    }

    /// <summary>A walk that is a state has no parameters to report, so its level is reported as a derived quantity.</summary>
    public IEnumerable<DerivedQuantity> States() => model["walks"].Entries
        .Where(walk => walk.Value["state"].Flag())
        .Select(walk => new DerivedQuantity(walk.Name, new Formula(walk.Name, walk.Value.Position), walk.Value["label"].Text("")));

    private WalkState? ReadState(Setting walk)
    {
        if (!walk["state"].Flag())
        {
            return StateKeys.Select(key => walk[key]).FirstOrDefault(setting => setting.Exists) is { } needless
                ? throw needless.Error("only a walk that is a state takes this. Add state: true, or remove this.")
                : null;
        }

        if (walk["every"].Exists)
        {
            throw walk["every"].Error("a walk that is a state of the filter has no knots. Remove this.");
        }

        var trend = walk["trend"].Only("sd", "fades_in");
        return new WalkState
        {
            PerCohort = walk["per"].IfGiven()?.OneOf(["cohort"], "choice") is not null,
            StartSd = formulas.Read(walk["start_sd"], 0),
            RevertsIn = Optional(walk["reverts_in"]),
            TrendSd = trend.Exists ? formulas.Read(trend["sd"]) : null,
            FadesIn = Optional(trend["fades_in"]),
        };

        Formula? Optional(Setting setting) => setting.Exists ? formulas.Read(setting) : null;
    }

    private Reporting Read(Setting reporting) => new()
    {
        Ascertainment = formulas.Read(reporting["ascertainment"], 1),
        Dispersion = formulas.Read(reporting["dispersion"], 0),
        Noise = formulas.Read(reporting["noise"], 0),
        SharedNoise = formulas.Read(reporting["shared_noise"], 0),
        LeastVariance = formulas.Read(reporting["least_variance"], 0),
        HolidayDelay = formulas.Read(reporting["holiday_delay"], 0),
        SampleSize = reporting["sample_size"].Exists ? formulas.Read(reporting["sample_size"]) : null,
    };

    private LabelledParameter Step(string name, Prior prior)
    {
        var parts = name.Split('[', ']');
        var walk = model["walks"][parts[0]]["label"].Text(parts[0]);
        return new(name, null, $"{walk}: step to {parts[1]}", "standard deviations", prior)
        {
            Step = (walk, double.Parse(parts[1]["day ".Length..], CultureInfo.InvariantCulture)),
        };
    }
}
