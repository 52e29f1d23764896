using System.Globalization;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Priors;

namespace EpiFlow.Tests.Support;

/// <summary>
/// The England and Wales study built straight from the reference tables, so that the numerics are checked without the readers.
/// </summary>
internal sealed class Study(string folder, string variant, int periods)
{
    private readonly List<Dictionary<string, string>> _cohorts = Table(folder, "cohorts.csv");

    /// <summary>The variants and numbers of weeks that have reference points.</summary>
    public static IEnumerable<(string Variant, int Periods)> Cases =>
        [("fumanelli-step", 7), ("prem-step", 7), ("proportional-step", 7), ("fumanelli-easing", 7), ("fumanelli-easing", 8)];

    public ModelDefinition Model => new()
    {
        Cohorts = [.. _cohorts.Select(row => new Cohort(row["cohort"], Number(row["population"])))],
        Classes = ["S", "E", "A", "I1", "I2", "I3", "R", "D"],
        Transitions =
        [
            new Infection(
                "S", "E", "beta", new Dictionary<string, Formula> { ["A"] = 1, ["I1"] = 1, ["I2"] = "nu_late", ["I3"] = "nu_late" }),
            new Progression("E", "A", "gamma_E"),
            new Progression("A", "I1", "gamma_A"),
            new Progression("I1", "I2", "(1 - alpha) * gamma_1"),
            new Progression("I1", "R", "alpha * gamma_1"),
            new Progression("I2", "I3", "gamma_2"),
            new Progression("I3", "D", "cfr * gamma_3"),
            new Progression("I3", "R", "(1 - cfr) * gamma_3"),
        ],
        Parameters =
        [
            new("beta", [.. Enumerable.Range(0, 16).Select(k => Broad(Math.Clamp(0.02 * k, 0.04, 0.2)))], PerCohort: true),
            new("nu_late", new(PriorFamily.LogNormal, 0.1, 0.025, 0.01, 1)),
            Rate("gamma_E", 3), Rate("gamma_A", 2.5), Rate("gamma_1", 3), Rate("gamma_2", 7.25), Rate("gamma_3", 7.25),
            new("a_final", [.. Enumerable.Repeat(new Prior(PriorFamily.LogNormal, 0.2, 0.1, 0.002, 2), 16)], PerCohort: true),
            new("t_lock", new(PriorFamily.Normal, 17, 1, 1, 30)),
            new("w_lock", new(PriorFamily.Normal, 12, 1, 0.1, 20)),
            .. Eases ? [new("easing", new(PriorFamily.Normal, 0.2, 0.1, 0.05, 0.5))] : Array.Empty<ParameterDefinition>(),
            new("kappa", new(PriorFamily.LogNormal, 5e-4, 2.5e-4, 5e-6, 0.05)),
            new("seed_E", Broad(2000)), new("seed_A", Broad(1200)),
            new("seed_I1", Broad(300)), new("seed_I2", Broad(60)), new("seed_I3", Broad(40)),
        ],
        Constants = new Dictionary<string, double[]>
        {
            ["alpha"] = [.. _cohorts.Select(row => Number(row["alpha"]))],
            ["cfr"] = [.. _cohorts.Select(row => Number(row["cfr"]))],
            ["dead"] = Deaths[0],
        },
        Formulas = new Dictionary<string, Formula>
        {
            ["lock_end"] = "t_lock + w_lock / 2",
            ["eased"] = Eases ? "easing * max(0, t - lock_end) / (70 - lock_end)" : "0",
        },
        Contacts =
        [
            new("all", [.. Table(folder, $"contacts-{variant.Split('-')[0]}.csv").Select(row => row.Values.Select(Number).ToArray())])
            {
                Activity = "1 - (1 - a_final) * (ramp(t, t_lock - w_lock / 2, lock_end) - eased)",
            },
        ],
        Initial = new("S")
        {
            Mode = new("kappa * total(N)", ["S", "E", "A", "I1", "I2", "I3", "D"]),
            Values = [.. "E A I1 I2 I3".Split().Select(name => new InitialValue(name, "75+", $"seed_{name}")), new("D", null, "dead")],
        },
    };

    public IReadOnlyList<ObservedSeries> Series =>
    [
        new("deaths", SeriesKind.Arrivals, [.. _cohorts.Select((row, k) => FilterRow.Sum(row["cohort"], ["D"], [k]))], 0, 7,
            [.. Deaths.Skip(1).Take(periods).Select(week => week.Cast<double?>().ToArray())]),
    ];

    /// <summary>The reference points, each with its kind, log-likelihood and log prior.</summary>
    public IReadOnlyList<(string Kind, double[] Values, double LogLikelihood, double LogPrior)> Points =>
    [
        .. Table(folder, $"points/{variant}.{periods}.csv").Select(row => (
            row["point"],
            row.Values.Skip(1).SkipLast(2).Select(Number).ToArray(),
            Number(row["log_likelihood"]),
            Number(row["log_prior"]))),
    ];

    private bool Eases => variant.EndsWith("easing", StringComparison.Ordinal);

    private double[][] Deaths => [.. Table(folder, "observations.csv").Select(row => Number(row["deaths"])).Chunk(16)];

    /// <summary>A reference table, whose cells hold no commas.</summary>
    public static List<Dictionary<string, string>> Table(string folder, string file)
    {
        var lines = File.ReadAllLines(Path.Combine(folder, file));
        return [.. lines.Skip(1).Select(line => lines[0].Split(',').Zip(line.Split(',')).ToDictionary())];
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Prior Broad(double mean) => new(PriorFamily.LogNormal, mean, mean / 2, mean / 10, mean * 10);

    private static ParameterDefinition Rate(string name, double days) =>
        new(name, new(PriorFamily.Normal, 1 / days, 0.1 / days, 0.6 / days, 1.4 / days));
}
