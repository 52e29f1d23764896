using EpiFlow.Forecasts.Decisions;
using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Forecasting;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Priors;
using MathNet.Numerics.Distributions;

namespace EpiFlow.Inference.Tests.Forecasting;

/// <summary>
/// SIR epidemics are drawn from the prior with none of the product's code, then fitted and forecast from their first weeks. Each is carried
/// on several times from its true state, which leaves less to luck than one future would.
/// </summary>
public class DecisionCalibrationTests
{
    private const int Epidemics = 100;
    private const int Futures = 10;
    private const int People = 20_000;
    private const int Seeds = 100;
    private const double Recovery = 0.2;
    private const int Known = 4;
    private const int Ahead = 3;

    private static readonly ModelDefinition Sir = new()
    {
        Cohorts = [new Cohort("c0", People)],
        Classes = ["S", "I", "R"],
        Transitions = [new Infection("S", "I", "beta", Example.By("I")), new Progression("I", "R", Recovery)],
        Parameters = [new("beta", new Prior(PriorFamily.LogNormal, 0.3, 0.03, 0.1, 1))],
        Initial = new("S") { Values = [new("I", null, Seeds)] },
    };

    [Fact]
    public void Events_that_are_given_a_chance_of_30_per_cent_happen_about_that_often()
    {
        var random = new Random(1);
        var events = Enumerable.Range(1, Epidemics).SelectMany(seed => Events(random, seed)).ToList();
        double[] chances = [0.1, 0.3, 0.5, 0.7, 0.9];
        Assert.All(chances, chance =>
        {
            var given = events.FindAll(each => Math.Abs(each.Chance - chance) <= 0.05);
            var expected = given.Average(each => each.Chance);
            var share = given.Average(each => each.Happened);
            TestContext.Current.TestOutputHelper!.WriteLine($"Given {expected:P1} on average, {share:P1} happened.");

            // One epidemic's events go together. With one future each, the standard error at 30% would be 0.046.
            Assert.Equal(expected, share, 0.06);
        });
    }

    /// <summary>Passing each of many thresholds in a week and at any time, a rise, and being the highest week.</summary>
    private static List<(double Chance, double Happened)> Events(Random random, int seed)
    {
        var beta = LogNormal.WithMeanVariance(0.3, 0.03 * 0.03, random).Sample();
        var past = Simulate(new Outbreak(People - Seeds, Seeds, []), beta, Known, random);
        var futures = Enumerable.Range(0, Futures).Select(_ => Simulate(past, beta, Ahead, random).Weeks).ToList();
        var numbers = Forecast(past.Weeks, new Execution((ulong)seed));
        var levels = Enumerable.Range(1, 150).Select(step => 25 * step).ToList();
        var weeks = Enumerable.Range(0, Ahead).ToList();
        return
        [
            .. levels.Select(level => (numbers.ChanceEverAbove(level), Share(future => future.Max() > level))),
            .. levels.SelectMany(_ => weeks, (level, week) => (numbers.ChanceAbove(level, week), Share(future => future[week] > level))),
            .. weeks.Select(week => (numbers.ChanceOfRise(week)!.Value, Share(future => future[week] > past.Weeks[^1]))),
            .. weeks.Select(week => (numbers.ChanceHighest(week), Share(future => future[week] == future.Max()))),
        ];

        double Share(Func<int[], bool> happened) => futures.Count(happened) / (double)Futures;
    }

    private static DecisionNumbers Forecast(int[] weeks, Execution execution)
    {
        var series = Example.ByCohort("cases", SeriesKind.Arrivals, "I", cohorts: 1, period: 7, Known);
        var problem = new Problem(Sir, [series with { Values = [.. weeks.Select(count => new double?[] { count })] }]);
        var fit = Fitter.Fit(problem, new() { Starts = 1 }, execution);
        var sample = Sampler.Sample(problem.Posterior(fit), new() { Method = SampleMethod.Laplace, MinEss = 100 }, execution);
        var forecast = Forecaster.Forecast(problem, fit, sample, new() { Periods = Ahead, Draws = 100 }, execution);
        return new DecisionNumbers(forecast.Paths!, weeks[^1], wholeNumbers: true);
    }

    /// <summary>By Gillespie's algorithm.</summary>
    private static Outbreak Simulate(Outbreak from, double beta, int weeks, Random random)
    {
        var susceptible = from.Susceptible;
        var infectious = from.Infectious;
        var infections = new int[weeks];
        for (var day = 0.0; infectious > 0;)
        {
            var infection = beta * susceptible * infectious / People;
            var rate = infection + (Recovery * infectious);
            day += Exponential.Sample(random, rate);
            if (day >= 7 * weeks)
            {
                break;
            }

            var infects = random.NextDouble() * rate < infection ? 1 : 0;
            infections[(int)(day / 7)] += infects;
            susceptible -= infects;
            infectious += (2 * infects) - 1;
        }

        return new(susceptible, infectious, infections);
    }

    /// <param name="Weeks">The infections in each of the weeks that led to this state.</param>
    private sealed record Outbreak(int Susceptible, int Infectious, int[] Weeks);
}
