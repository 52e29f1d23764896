using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Priors;

namespace EpiFlow.Tests.Support;

/// <summary>Seasonal SIRS epidemics with noisy transmission, which soon leave any one mean path. The likelihood restarts.</summary>
internal static class RecurrentExample
{
    public static Example Create(int weeks) => new(
        new ModelDefinition
        {
            Cohorts = [new Cohort("all", 1e6)],
            Classes = ["S", "I", "R"],
            Transitions =
            [
                new Infection("S", "I", "beta * (1 + season * cos(2 * pi * t / 365))", Example.By("I")) { SharedNoise = "noise" },
                new Progression("S", "I", 2e-5),
                new Progression("I", "R", 0.1),
                new Progression("R", "S", 0.002),
            ],
            Parameters =
            [
                new("beta", Example.Around(0.25)),
                new("season", new Prior(PriorFamily.Uniform, 0, 0, lower: 0, upper: 0.9)),
                new("noise", Example.Around(0.5)),
            ],
            Initial = new InitialCondition("R") { Values = [new("S", null, 5e5), new("I", null, 5000)] },
            Reporting = new Dictionary<string, Reporting> { ["cases"] = new() { Ascertainment = 0.2, Noise = 0.1, LeastVariance = 0.5 } },
            Likelihood = LikelihoodKind.Restart,
        },
        [Example.ByCohort("cases", SeriesKind.Arrivals, "R", cohorts: 1, period: 7, weeks)],
        [0.2, 0.3, 0.6]);
}
