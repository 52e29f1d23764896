using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;

namespace EpiFlow.Inference.Tests;

/// <summary>Each feature for live data recovers the values from which data were simulated, with priors centred elsewhere.</summary>
public class RecoveryTests
{
    private static readonly Example Seird = Example.Seird(4e6, cohorts: 4, period: 2, periods: 25) with { Truth = [0.42, 0.25, 0.002] };
    private static readonly Infection Infection = (Infection)Seird.Model.Transitions[0];
    private static readonly ObservedSeries Infections = Example.ByCohort("infections", SeriesKind.Arrivals, "E", 4, 2, 25);

    [Fact]
    public void Reporting_noise_within_and_across_cohorts() =>
        AssertRecovers(Reported(new() { Noise = "own", SharedNoise = "shared" }), ("own", 0.05, 0.1), ("shared", 0.15, 0.07));

    [Fact]
    public void Reporting_dispersion() => AssertRecovers(Reported(new() { Dispersion = "extra" }), ("extra", 6, 3));

    [Fact]
    public void Transmission_noise_shared_across_cohorts() =>
        AssertRecovers(Infected(Infection with { SharedNoise = "shared" }) with { Series = [Infections] }, ("shared", 0.03, 0.06));

    [Fact]
    public void Clustered_transmission() =>
        AssertRecovers(Infected(Infection with { Dispersion = "extra" }) with { Series = [Infections] }, ("extra", 6, 3));

    [Fact]
    public void The_response_of_transmission_to_mobility()
    {
        var driven = Infected(Infection with { Susceptibility = "beta * exp(response * mobility)" });
        InputSeries mobility = new(0, [.. Enumerable.Range(0, 51).Select(day => -0.3 * Math.Pow(Math.Sin(day / 12.0), 2))]);
        AssertRecovers(driven with
        {
            Model =
            driven.Model with { Inputs = new Dictionary<string, InputSeries> { ["mobility"] = mobility } }
        }, ("response", 1.6, 0.8));
    }

    [Fact]
    public void The_ascertainment_of_a_second_series() => AssertRecovers(
        Reported(new() { Ascertainment = "found" },
            "cases") with
        { Series = [Seird.Series[0], Example.ByCohort("cases", SeriesKind.Arrivals, "I", 4, 5, 10)] },
        ("found", 0.15, 0.08));

    [Fact]
    public void The_delay_at_holidays_beside_incomplete_recent_periods()
    {
        Completeness[] completeness = [.. Enumerable.Repeat(new Completeness(1, 0), 23), new(0.95, 0.01), new(0.8, 0.03)];
        var deaths = Seird.Series[0] with { Holidays = [11, 25, 40], Completeness = completeness };
        AssertRecovers(Reported(new() { HolidayDelay = "delay" }) with { Series = [deaths] }, ("delay", 0.2, 0.08));
    }

    [Fact]
    public void Drifting_transmission()
    {
        var drifting = Infected(Infection with { Susceptibility = "beta * exp(drift)" });
        var walks = new Dictionary<string, RandomWalk> { ["drift"] = new(0.1) { Every = 10 } };
        var summaries = Sample(
            drifting with { Model = drifting.Model with { Walks = walks }, Truth = [.. Seird.Truth, 0.5, -1.5, 1.5, -1, 0] });
        Assert.Equal("drift[day 30]", summaries[5].Name);
        Assert.All(new[] { (4, -1.5), (5, 1.5), (6, -1) }, step => AssertFound(summaries[step.Item1], step.Item2, priorSd: 1));
    }

    [Fact]
    public void A_least_variance_keeps_one_death_after_a_quiet_spell_from_ruling_the_fit()
    {
        var ended = (Example.Seird(2e4, period: 10, periods: 20) with { Truth = [0.9, 0.25, 0.01] }).WithSimulatedData(1);
        var quiet = ended with
        {
            Model =
            ended.Model with { Reporting = new Dictionary<string, Reporting> { ["deaths"] = new() { LeastVariance = 0.5 } } }
        };
        var stray = quiet with { Series = [quiet.Series[0] with { Values = [.. quiet.Series[0].Values.SkipLast(1), [1]] }] };
        Assert.Equal(Beta(quiet), Beta(stray), 1e-3);

        static double Beta(Example example) => Fitter.Fit(new(example.Model, example.Series), new(), new(1)).Map[0];
    }

    private static Example Reported(Reporting reporting, string series = "deaths") =>
        Seird with { Model = Seird.Model with { Reporting = new Dictionary<string, Reporting> { [series] = reporting } } };

    private static Example Infected(Infection infection) =>
        Seird with { Model = Seird.Model with { Transitions = [infection, .. Seird.Model.Transitions.Skip(1)] } };

    private static void AssertRecovers(Example example, params (string Name, double Truth, double PriorMean)[] extra)
    {
        var summaries = Sample(example with
        {
            Model = example.Model with
            {
                Parameters = [.. example.Model.Parameters,
                .. extra.Select(p => new ParameterDefinition(p.Name, Example.Around(p.PriorMean)))]
            },
            Truth = [.. example.Truth, .. extra.Select(p => p.Truth)],
        });
        Assert.All(extra, p => AssertFound(summaries.Single(summary => summary.Name == p.Name), p.Truth, priorSd: p.Truth / 2));
    }

    private static void AssertFound(ParameterSummary summary, double truth, double priorSd)
    {
        Assert.Equal(truth, summary.Mean, 3 * summary.Sd);
        Assert.InRange(summary.Sd, 0, 0.6 * priorSd);
    }

    private static IReadOnlyList<ParameterSummary> Sample(Example example)
    {
        var problem = new Problem(example.Model, example.WithSimulatedData(1).Series);
        var sample = Sampler.Sample(problem.Posterior(Fitter.Fit(problem, new(), new(1))), new(), new(Seed: 1, Threads: 2));
        Assert.True(sample.Converged);
        return sample.Summaries;
    }
}
