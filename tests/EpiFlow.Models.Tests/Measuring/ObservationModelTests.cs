using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Randomness;
using EpiFlow.Models.Simulation;
using EpiFlow.Models.Surrogates;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Models.Tests.Measuring;

public sealed class ObservationModelTests
{
    private static readonly Resolution Fine = new(0.5, Substeps: 2);

    [Theory]
    [InlineData("10000", "1 - 0.9 * step(t, 13)", 61_000)]
    [InlineData("100 * t", "t / 20", 5 * ((14 * 14 * 14) - (7 * 7 * 7)) / 3.0)]
    public void Each_event_is_reported_with_the_ascertainment_of_its_own_moment(string eventsADay, string ascertainment, double secondWeek)
    {
        var model = Compile(eventsADay, new Reporting { Ascertainment = ascertainment }, Weekly(SeriesKind.Arrivals, "C"));
        var likelihood = Evaluated(model);
        Assert.Equal(secondWeek, likelihood.Measurements.Means[1], 1e-3);

        // A thinned Poisson process is a Poisson process.
        Assert.Equal(Math.Sqrt(secondWeek), Math.Exp(likelihood.LogScales[1]), 1e-3);
        AssertDrawsMatch(model, secondWeek, Math.Sqrt(secondWeek));
    }

    [Fact]
    public void A_rate_is_in_its_own_units_and_has_the_variance_of_the_events_behind_it()
    {
        var model = Compile("1000", reporting: null, Weekly(SeriesKind.Arrivals, "C") with { Per = 1e5 });
        var likelihood = Evaluated(model);
        Assert.Equal(70, likelihood.Measurements.Means[1], 1e-9);
        Assert.Equal(Math.Sqrt(7000) / 100, Math.Exp(likelihood.LogScales[1]), 1e-6);
        AssertDrawsMatch(model, 70, Math.Sqrt(7000) / 100);
    }

    [Theory]
    [InlineData(null, 900, 9.487)]
    [InlineData(100.0, 90, 0.9487)]
    public void A_survey_has_the_binomial_variance_of_its_sample(double? per, double mean, double sd)
    {
        var model = Compile("1", new Reporting { SampleSize = 1000 }, Weekly(SeriesKind.Level, "R") with { Per = per });
        var likelihood = Evaluated(model);
        Assert.Equal(mean, likelihood.Measurements.Means[1], 1e-9);
        Assert.Equal(sd, Math.Exp(likelihood.LogScales[1]), 1e-3);
        AssertDrawsMatch(model, mean, sd);
    }

    [Theory]
    [InlineData(null, null)]
    [InlineData(1e5, null)]
    [InlineData(null, 5000.0)]
    [InlineData(100.0, 5000.0)]
    public void The_surrogates_gradient_holds_in_any_units_and_through_a_jump_in_ascertainment(double? per, double? sampleSize)
    {
        var seird = Example.Seird(1e5, periods: 6);
        var reporting = new Reporting
        {
            Ascertainment = "gamma * (3 - 2 * step(t, 11 * beta))",
            Dispersion = "beta",
            LeastVariance = "gamma",
            SampleSize = sampleSize is { } size ? (Formula)size : null,
        };
        var example = seird with
        {
            Model = seird.Model with { Reporting = new Dictionary<string, Reporting> { ["deaths"] = reporting } },
            Series = [seird.Series[0] with { Per = per }],
        };
        var model = example.WithSimulatedData(1).Compile();
        var filter = new KalmanFilter(model, Fine);
        filter.LogLikelihood(example.Truth);
        var surrogate = new SurrogateLikelihood(model, new FrozenCovariance(filter, example.Truth), step: 0.05);
        double[] point = [0.63, 0.27, 0.011];
        var gradient = new double[3];
        surrogate.Evaluate(point, gradient);
        Assert.All(gradient, (slope, k) => Assert.Equal(1, (Moved(k, 1e-7) - Moved(k, -1e-7)) / 2e-7 / slope, 0.01));

        double Moved(int index, double step) => surrogate.Evaluate([.. point.Select((x, k) => k == index ? x + step : x)], new double[3]);
    }

    private static ObservedSeries Weekly(SeriesKind kind, string observed) =>
        Example.ByCohort("series", kind, observed, cohorts: 1, period: 7, periods: 2);

    /// <summary>Ten million people, nine in ten of them in R, and a stream of arrivals in C.</summary>
    private static CompiledModel Compile(string eventsADay, Reporting? reporting, ObservedSeries series) => new(
        new ModelDefinition
        {
            Cohorts = [new Cohort("all", 1e7)],
            Classes = ["S", "R", "C"],
            Transitions = [new Inflow("C", eventsADay)],
            Initial = new("S") { Values = [new("R", null, 9e6)] },
            Reporting = reporting is null ? [] : new Dictionary<string, Reporting> { [series.Name] = reporting },
        },
        [series]);

    private static ILikelihood Evaluated(CompiledModel model)
    {
        var likelihood = Likelihoods.Create(model, Fine);
        Assert.True(double.IsFinite(likelihood.LogLikelihood([])));
        return likelihood;
    }

    private static void AssertDrawsMatch(CompiledModel model, double mean, double sd)
    {
        const int runs = 200;
        var random = new RandomStream(1);
        var draws = Enumerable.Range(0, runs)
            .Select(_ => Epidemic.Simulate(model, [], SimulationMethod.TauLeap, random).Series[0][1][0])
            .ToList();
        Assert.Equal(mean, draws.Mean(), 4 * sd / Math.Sqrt(runs));
        Assert.Equal(1, draws.StandardDeviation() / sd, 0.2);
    }
}
