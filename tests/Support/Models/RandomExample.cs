using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Tests.Support;

/// <summary>Draws a small model, with any mixture of the engine's features, and a filter and simulated data for it.</summary>
internal sealed class RandomExample(ulong seed, int cohorts)
{
    private readonly RandomStream _random = new(seed);

    public Example Draw()
    {
        double[] truth = [.. Numbers(cohorts, 0.5, 0.9), Between(0.15, 0.3), Between(0.3, 0.9), Between(1, 5), Between(0.01, 0.03)];
        var (twoStrains, vaccination, onMode) = (Maybe(), Maybe(), Maybe());
        string[] classes = ["S", "E", "I", "R", "D", .. When(twoStrains, "J"), .. When(vaccination, "V")];
        var model = new ModelDefinition
        {
            Cohorts = [.. Numbers(cohorts, 2e4, 1e5).Select((population, i) => new Cohort($"c{i}", Math.Round(population)))],
            Classes = [.. classes.OrderBy(_ => _random.Uniform())],
            Transitions = Transitions(twoStrains, vaccination, onMode),
            Parameters =
            [
                new("beta", [.. truth[..cohorts].Select(Example.Around)], PerCohort: true),
                .. "gamma level day seed".Split().Select((name, k) => new ParameterDefinition(name, Example.Around(truth[cohorts + k]))),
            ],
            Constants = new Dictionary<string, double[]> { ["fatal"] = Numbers(cohorts, 0.1, 0.4) },
            Inputs = new Dictionary<string, InputSeries> { ["mobility"] = new(-1, Numbers(9, -0.2, 0.2)) },
            Contacts = [.. Enumerable.Range(0, _random.Index(3)).Select(Setting)],
            Initial = new("S")
            {
                Mode = onMode ? new("seed * total(N)", ["E", "I", "S"]) : null,
                Values = [.. When<InitialValue>(!onMode, new("E", null, "seed * N"), new("I", null, "seed * N / 2")),
                    new("I", "c0", "9000 * seed"),
                    .. When(twoStrains, new InitialValue("J", null, 100))],
            },
        };
        var example = new Example(model, Series(),
            truth)
        { Corners = [truth[^2], truth[^2] + 1.3, .. Enumerable.Range(1, 7).Select(day => (double)day)] };
        return (Maybe() ? example : WithNoise(example)).WithSimulatedData(seed);
    }

    private Example WithNoise(Example example)
    {
        var infection = (Infection)example.Model.Transitions[0] with
        {
            Susceptibility = "beta * exp(wander)",
            Dispersion = Maybe() ? "0" : "3 * level",
            SharedNoise = Maybe() ? "0" : "fatal * level / 3",
        };
        Reporting reporting = new()
        {
            Ascertainment = Maybe() ? "1" : "logistic(level + fatal + wander)",
            Dispersion = "level",
            Noise = "gamma * fatal",
            SharedNoise = "gamma / 5",
            LeastVariance = "seed * 20",
            HolidayDelay = "gamma / 2",
        };
        var deaths = example.Series[0] with
        {
            Holidays = When(Maybe(), 2.0),
            Completeness = When<Completeness>(Maybe(), new(1, 0), new(0.9, 0.02), new(0.7, 0.1))
        };
        return example with
        {
            Model = example.Model with
            {
                Transitions = [infection, .. example.Model.Transitions.Skip(1)],
                Walks = new Dictionary<string, RandomWalk> { ["wander"] = new("gamma") { Every = 2, From = 1 } },
                Reporting = new Dictionary<string, Reporting> { ["deaths"] = reporting, ["onsets"] = new() { Ascertainment = "level" } },
            },
            Series = [deaths, .. example.Series.Skip(1)],
            Truth = [.. example.Truth, .. Numbers(3, -1.5, 1.5)],
        };
    }

    private static T[] When<T>(bool condition, params T[] items) => condition ? items : [];

    private Transition[] Transitions(bool twoStrains, bool vaccination, bool onMode) =>
    [
        new Infection("S", "E", "beta", Maybe() ? Example.By("I") : new() { ["I"] = "1 + fatal", ["E"] = "level / 3" }),
        new Progression("E", "I", Maybe() ? "0.4" : "0.4 + 0.1 * sin(t)"),
        new Progression("I", "R", "(1 - fatal) * gamma"),
        new Progression("I", "D", "fatal * gamma"),
        .. When<Transition>(Maybe(), new Progression("R", "S", 0.05)),
        .. When<Transition>(Maybe(), new Inflow("S", 0.002) { Per = ["S", "R"] }, new Progression("R", null, 0.01)),
        .. When<Transition>(Maybe(), new Inflow("E", "20 * level")),
        .. When<Transition>(twoStrains, new Infection("S", "J", "beta[c0] / 4", Example.By("J")), new Progression("J", "D", 0.2)),
        .. When<Transition>(vaccination, new Progression("S", "V", onMode ? "0.05 * step(t, day)" : "0.03"),
            new Infection("V", "E", "beta / 3", Example.By("I"))),
    ];

    private ContactSetting Setting(int index) =>
        new($"setting{index}", [.. Enumerable.Range(0, cohorts).Select(_ => Numbers(cohorts, 0.8 / cohorts, 2.0 / cohorts))])
        {
            Activity = _random.Index(3) switch
            {
                0 => "1 - (1 - level) * fatal * ramp(t, day, day + 1.3)",
                1 => "exp(level * mobility)",
                _ =>
                "1"
            },
            Scale = Maybe() ? "1" : "1 - level / 2 * step(t, day)",
        };

    private List<ObservedSeries> Series() =>
    [
        WithGaps(Example.ByCohort("deaths", SeriesKind.Arrivals, "D", cohorts, 2, 3) with { From = When(Maybe(), "I") }),
        .. When(Maybe(),
            WithGaps(new("onsets", SeriesKind.Arrivals, [FilterRow.Sum("all", ["I"], Enumerable.Range(0, cohorts))], 1, 2.5, [[0], [0]]))),
        .. When(Maybe(), WithGaps(new("survey", SeriesKind.Level, [MixedRow("a", "E"), MixedRow("b", "S")], 0, 3, [[0, 0], [0, 0]]))),
    ];

    private FilterRow MixedRow(string label, string other) =>
        new(label, [.. Enumerable.Range(0, cohorts)
            .SelectMany(i => new FilterEntry[] { new("I", i, Between(0, 1)), new(other, i, Between(0.2, 1)) })]);

    private ObservedSeries WithGaps(ObservedSeries series) => series with
    {
        Values = [.. series.Values.Select((period, p) =>
            period.Select(value => p > 0 && _random.Uniform() < 0.2 ? null : value).ToArray())],
    };

    private bool Maybe() => _random.Uniform() < 0.5;

    private double Between(double low, double high) => low + ((high - low) * _random.Uniform());

    private double[] Numbers(int count, double low, double high) => [.. Enumerable.Range(0, count).Select(_ => Between(low, high))];
}
