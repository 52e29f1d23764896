using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Priors;

namespace EpiFlow.Tests.Support;

/// <summary>Three ways in which ten weeks come to hold about 0 to 5 counts each. True values are drawn from the priors.</summary>
internal static class SmallCounts
{
    /// <summary>The deaths of a large epidemic that seldom kills.</summary>
    public static Example RareOutcome { get; } = Sir(1e6, infectious: 2000, fatality: 7e-4, imports: 0, "D");

    /// <summary>The cases of a large epidemic, of which few are found.</summary>
    public static Example RarelyFound { get; } = Found(Sir(1e6, infectious: 2000, fatality: 0, imports: 0, "R"), 7e-4);

    /// <summary>Every case of short chains of infection that imports keep starting.</summary>
    public static Example Stuttering { get; } = Sir(5000, infectious: 2, fatality: 0, imports: 0.15, "R");

    private static Example Sir(double population, double infectious, double fatality, double imports, string observed) => new(
        new ModelDefinition
        {
            Cohorts = [new Cohort("all", population)],
            Classes = ["S", "I", "R", "D"],
            Parameters =
            [
                new("R0", imports > 0 ? new Prior(PriorFamily.LogNormal, 0.5, 0.15) : new Prior(PriorFamily.LogNormal, 1, 0.07)),
                new("size", new Prior(PriorFamily.LogNormal, 1, 0.5)),
            ],
            Transitions =
            [
                new Infection("S", "I", "0.2 * R0", Example.By("I")),
                new Progression("S", "I", FormattableString.Invariant($"size * {imports} / N")),
                new Progression("I", "R", 0.2 * (1 - fatality)),
                new Progression("I", "D", 0.2 * fatality),
            ],
            Initial = new("S") { Values = [new("I", null, FormattableString.Invariant($"size * {infectious}"))] },
        },
        [Example.ByCohort("counts", SeriesKind.Arrivals, observed, cohorts: 1, period: 7, periods: 10)],
        Truth: []);

    private static Example Found(Example example, double ascertainment) => example with
    {
        Model = example.Model with
        {
            Reporting = new Dictionary<string, Reporting> { ["counts"] = new() { Ascertainment = ascertainment } },
        },
    };
}
