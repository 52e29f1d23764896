using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Priors;
using EpiFlow.Models.Randomness;
using EpiFlow.Models.Simulation;

namespace EpiFlow.Tests.Support;

/// <summary>A model with its series and its true parameter values.</summary>
internal sealed record Example(ModelDefinition Model, IReadOnlyList<ObservedSeries> Series, double[] Truth)
{
    /// <summary>The days on which the rates bend or jump at the true values.</summary>
    public double[] Corners { get; init; } = [];

    public CompiledModel Compile() => new(Model, Series);

    public DenseLikelihood Dense(double step = 0.1) => new(Model, Series, Truth, step, Corners);

    /// <summary>The same, with data simulated at the true values in place of those that are not missing.</summary>
    public Example WithSimulatedData(ulong seed)
    {
        var epidemic = Epidemic.Simulate(Compile(), Truth, SimulationMethod.TauLeap, new RandomStream(seed));
        return this with
        {
            Series = [.. Series.Select((series, s) => series with
            {
                Values = [.. series.Values.Select((period, p) =>
                    period.Select((value, row) => value is null ? null : (double?)epidemic.Series[s][p][row]).ToArray())],
            })],
        };
    }

    /// <summary>A series with a row for each cohort, whose data are all zero.</summary>
    public static ObservedSeries ByCohort(string name, SeriesKind kind, string observed, int cohorts, double period, int periods) => new(
        name, kind, [.. Enumerable.Range(0, cohorts).Select(i => FilterRow.Sum($"c{i}", [observed], [i]))], 0, period,
        [.. Enumerable.Range(0, periods).Select(_ => Enumerable.Repeat<double?>(0, cohorts).ToArray())]);

    public static Prior Around(double value) => new(PriorFamily.LogNormal, value, value / 2, value / 10, value * 10);

    public static Dictionary<string, Formula> By(string infectious) => new() { [infectious] = 1 };

    /// <summary>SEIRD in equal cohorts that mix at random, with deaths observed and transmission and the first cases inferred.</summary>
    public static Example Seird(double population, int cohorts = 1, double period = 2, int periods = 10) => new(
        new()
        {
            Cohorts = [.. Enumerable.Range(0, cohorts).Select(i => new Cohort($"c{i}", population / cohorts))],
            Classes = ["S", "E", "I", "R", "D"],
            Transitions =
            [
                new Infection("S", "E", "beta", By("I")),
                new Progression("E", "I", 0.35),
                new Progression("I", "R", "0.8 * gamma"),
                new Progression("I", "D", "0.2 * gamma"),
            ],
            Parameters = [new("beta", Around(0.5)), new("gamma", Around(0.3)), new("seed", Around(0.01))],
            Initial = new("S") { Values = [new("E", null, "seed * N"), new("I", null, "seed * N")] },
        },
        [ByCohort("deaths", SeriesKind.Arrivals, "D", cohorts, period, periods)],
        [0.6, 0.25, 0.01]);
}
