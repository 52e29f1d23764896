using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Priors;

namespace EpiFlow.Inference.Tests;

/// <summary>The synthetic epidemics of Li et al. (2021), section V, against the authors' results.</summary>
public class SeirdReferenceTests
{
    public static TheoryData<int> Cases => [.. Enumerable.Range(0, 6)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_likelihood_at_the_truth_and_the_mean_of_beta_are_the_published_ones(int index)
    {
        var folder = Repository.Shared("reference/seird");
        var published = Study.Table(folder, "published.csv")[index];
        var days = Study.Table(folder, published["file"]).Skip((int)Published("first_day")).Take((int)Published("days") + 1).ToList();
        double[] dead = [.. days.Select(day => Study.Number(day["D"]))];
        ObservedSeries deaths = new(
            "deaths", SeriesKind.Arrivals, [FilterRow.Sum("all", ["D"], [0])], 0, 1,
                [.. dead.Zip(dead.Skip(1), (a, b) => new double?[] { b - a })]);
        var problem = new Problem(Model(Published("population"), dead[0]), [deaths]);

        double[] truth = [0.035, .. "S E I".Split().Select(name => Study.Number(days[0][name]))];
        Assert.Equal(Published("log_likelihood_at_truth"), LikelihoodTable.Evaluate(problem, [truth], new(), new(1))[0], 0.01);

        var fit = Fitter.Fit(problem, new(), new(1));
        var sample = Sampler.Sample(problem.Posterior(fit), new(), new(Seed: 1, Threads: 2));
        Assert.True(fit.ReachedMode && sample.Converged);
        Assert.Equal(Published("mean_beta"), sample.Summaries[0].Mean, 0.45 * Published("sd_beta"));

        double Published(string column) => Study.Number(published[column]);
    }

    private static ModelDefinition Model(double population, double dead)
    {
        // The growing mode at the true rates, scaled so that 0.2% have died.
        var growth = (Math.Sqrt((0.1 * 0.1) + (4 * 0.35 * 0.7)) - 0.6) / 2;
        var infectious = 0.002 * population * growth / (0.02 * 0.25);
        var exposed = infectious * (growth + 0.25) / 0.35;
        var susceptible = population - (0.7 * infectious / growth);
        return new()
        {
            Cohorts = [new("all", population)],
            Classes = ["S", "E", "I", "R", "D"],
            Transitions =
            [
                new Infection("S", "E", "20 * beta", Example.By("I")),
                new Progression("E", "I", 0.35),
                new Progression("I", "R", "0.98 * 0.25"),
                new Progression("I", "D", "0.02 * 0.25"),
            ],
            Parameters =
            [
                new("beta", new(PriorFamily.Normal, 0.028, 0.014, 1e-4, 0.14)),
                new("S0", new(PriorFamily.Normal, susceptible, exposed / 3, susceptible / 10, population)),
                new("E0", new(PriorFamily.Normal, exposed, exposed / 3, exposed / 10, exposed * 10)),
                new("I0", new(PriorFamily.Normal, infectious, infectious / 3, infectious / 10, infectious * 10)),
            ],
            Initial = new("R") { Values = [new("S", null, "S0"), new("E", null, "E0"), new("I", null, "I0"), new("D", null, dead)] },
        };
    }
}
