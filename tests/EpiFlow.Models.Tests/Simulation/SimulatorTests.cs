using EpiFlow.Models.Definition;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Randomness;
using EpiFlow.Models.Simulation;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Models.Tests.Simulation;

public class SimulatorTests
{
    [Theory]
    [InlineData(nameof(SimulationMethod.Gillespie), false, 1e4)]
    [InlineData(nameof(SimulationMethod.Gillespie), true, 1e4)]
    [InlineData(nameof(SimulationMethod.TauLeap), false, 1e4)]
    [InlineData(nameof(SimulationMethod.TauLeap), true, 1e5)]
    public void Many_runs_have_the_mean_and_covariance_of_the_likelihood(string method, bool births, double population)
    {
        var seird = Example.Seird(population, cohorts: 2, period: 3, periods: 3);
        Transition[] vital = [new Inflow("S", 0.02) { Per = ["S", "R"] }, new Inflow("E", "5 + 5 * step(t, 4)"),
            new Progression("S", null, 0.01)];
        var example = seird with
        {
            Model = seird.Model with { Transitions = [.. seird.Model.Transitions, .. births ? vital : []] },
            Series = [seird.Series[0], Example.ByCohort("susceptible", SeriesKind.Level, "S", 2, 3, 3)],
            Truth = [0.6, 0.25, 0.04],
            Corners = [4],
        };
        AssertMatchesLikelihood(example, method);
    }

    [Theory]
    [InlineData(nameof(SimulationMethod.Gillespie), 1e4)]
    [InlineData(nameof(SimulationMethod.TauLeap), 1e5)]
    public void Noise_in_transmission_and_in_reporting_is_simulated_as_the_likelihood_has_it(string method, double population)
    {
        var seird = Example.Seird(population, cohorts: 2, period: 3, periods: 3);
        var infection = (Infection)seird.Model.Transitions[0] with { Dispersion = 2, SharedNoise = 0.05 };
        Reporting reporting = new() { Ascertainment = 0.7, Dispersion = 0.5, Noise = 0.04, SharedNoise = 0.06, HolidayDelay = 0.2 };
        AssertMatchesLikelihood(
            new(
                seird.Model with
                {
                    Transitions = [infection, .. seird.Model.Transitions.Skip(1)],
                    Reporting = new Dictionary<string, Reporting> { ["deaths"] = reporting },
                },
                [seird.Series[0] with { Holidays = [2] }, Example.ByCohort("susceptible", SeriesKind.Level, "S", 2, 3, 3)],
                [0.6, 0.25, 0.04]),
            method);
    }

    [Theory]
    [InlineData(nameof(SimulationMethod.Gillespie), 1e4)]
    [InlineData(nameof(SimulationMethod.TauLeap), 1e5)]
    public void Rates_that_follow_the_state_and_flows_between_cohorts_have_the_moments_of_the_likelihood(string method, double population)
    {
        var seird = Example.Seird(population, cohorts: 2, period: 3, periods: 3);
        Transition[] transitions =
        [
            new Infection("S", "E", "beta / (1 + 8 * I / N)", new Dictionary<string, Formula> { ["I"] = "N / (S + E + I + R)" }),
            .. seird.Model.Transitions.Skip(1),
            new Progression("I", "R", "0.01 * N / (total(I) + 0.02 * N)"),
            new Migration("S", "S", 0.03, [[0, 1], [0, 0]]),
            new Migration("I", "I", "0.1 + I / N", [[0, 1], [2, 0]]),
        ];
        ObservedSeries[] series = [seird.Series[0], Example.ByCohort("susceptible", SeriesKind.Level, "S", 2, 3, 3)];
        AssertMatchesLikelihood(new Example(seird.Model with { Transitions = transitions }, series, [0.6, 0.25, 0.04]), method);
    }

    [Fact]
    public void A_walk_that_is_a_state_is_simulated_with_the_variance_of_an_Ornstein_Uhlenbeck_process()
    {
        var seird = Example.Seird(1e6, period: 10, periods: 1);
        var walks = new Dictionary<string, RandomWalk> { ["w"] = new(0.3) { State = new WalkState { RevertsIn = 5 } } };
        var model = (seird with { Model = seird.Model with { Walks = walks, Likelihood = LikelihoodKind.Restart } }).Compile();
        var simulator = Simulator.Create(model, 0, Timeline.Stops(model, 10), 1.5, SimulationMethod.TauLeap);
        var start = new double[model.StateLength];
        start[model.Classes * model.Width] = 0.7;
        var random = new RandomStream(1);
        var ends = new List<double[]>();
        while (ends.Count < 2000)
        {
            simulator.Run(seird.Truth, start, random, _ => { });
            ends.Add([simulator.State[model.Classes * model.Width]]);
        }

        var variance = 0.3 * 0.3 / 7 * 5 / 2 * (1 - Math.Exp(-4));
        Moments.AssertMatch(ends, CreateVector.Dense(1, 0.7 * Math.Exp(-2)), CreateMatrix.Dense(1, 1, variance));
    }

    private static void AssertMatchesLikelihood(Example example, string method)
    {
        var (model, random, dense) = (example.Compile(), new RandomStream(1), example.Dense());
        var path = new MeanPath(model, new(9, 1, 2));
        path.Solve(example.Truth);
        var runs = new List<double[]>();
        var simulator = Simulator.Create(model, 0, path.Stops, 1.5, Enum.Parse<SimulationMethod>(method));
        while (runs.Count < 1500)
        {
            var run = new List<double>();
            simulator.Run(example.Truth, path.StateAt(-1), random, stop =>
                run.AddRange((stop < 0 ? [] : path.Stops[stop].Readings).SelectMany(reading => simulator.Report(reading.Series, random))));
            runs.Add([.. run]);
        }

        Moments.AssertMatch(runs, dense.Mean, dense.Covariance);
    }

    [Theory]
    [InlineData(nameof(SimulationMethod.Gillespie))]
    [InlineData(nameof(SimulationMethod.TauLeap))]
    public void People_stay_whole_and_none_is_lost_even_where_classes_run_empty(string method)
    {
        var model = Example.Seird(60, cohorts: 2, period: 5, periods: 8).Compile();
        for (ulong seed = 0; seed < 50; seed++)
        {
            var epidemic = Epidemic.Simulate(model, [4, 2, 0.11], Enum.Parse<SimulationMethod>(method), new(seed));
            Assert.Equal(41, epidemic.People.Count);
            Assert.All(epidemic.People.SelectMany(day => day).SelectMany(people => people), n =>
                Assert.True(n >= 0 && double.IsInteger(n)));
            Assert.All(epidemic.People, day => Assert.Equal(30, day.Sum(people => people[1])));
            Assert.Equal(epidemic.People[^1][4][0], epidemic.Series[0].Sum(period => period[0]));
        }
    }
}
