using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Forecasting;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling;
using EpiFlow.Models;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Randomness;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Tests.Forecasting;

public class ForecasterTests
{
    private static readonly Example Seird = Example.Seird(2e5, cohorts: 2, periods: 6).WithSimulatedData(1);

    [Fact]
    public void With_known_parameters_the_stochastic_forecast_is_the_dense_prediction_given_the_data()
    {
        var deaths = Seird.Series[0];
        var dense = (Seird with { Series = [deaths with { Values = [.. deaths.Values, [0, 0]] }] }).Dense();
        var total = Vector<double>.Build.Dense(14, k => k < 12 ? 0 : 1);
        var withPast = (dense.Covariance * total).SubVector(0, 12);
        var gain = dense.Covariance.SubMatrix(0, 12, 0, 12).Solve(withPast);
        var mean = (dense.Mean * total) + (gain * (dense.Data - dense.Mean).SubVector(0, 12));
        var sd = Math.Sqrt((total * dense.Covariance * total) - (gain * withPast));

        var next = Forecast(Seird, draws: 3000).Series.Where(estimate => estimate is { Row: "all", Day: 14 })
            .ToDictionary(e => e.Kind, e => e.Value);
        Assert.Equal(dense.Mean * total, next[PathKind.Deterministic].At(0.95), 0.05);
        Assert.Equal(mean, next[PathKind.Stochastic].Mean, 0.1 * sd);
        Assert.Equal(2 * 1.645 * sd, next[PathKind.Stochastic].At(0.95) - next[PathKind.Stochastic].At(0.05), 0.2 * sd);
    }

    [Fact]
    public void The_conditional_nowcast_of_the_dead_is_the_running_total_of_the_data()
    {
        var dead = Forecast(Seird).Nowcast.Single(estimate => estimate is { Kind: PathKind.Stochastic, Class: "D", Cohort: "c1", Day: 12 });
        Assert.All(dead.People.Quantiles, people => Assert.Equal(Seird.Series[0].Values.Sum(period => period[1]!.Value), people, 1e-6));
    }

    [Fact]
    public void Growth_and_activity_follow_the_model()
    {
        ContactSetting lockdown = new("all", [[0.5, 0.5], [0.5, 0.5]]) { Activity = "1 - ramp(t, 5, 9) / 2" };
        var forecast = Forecast((Seird with { Model = Seird.Model with { Contacts = [lockdown] } }).WithSimulatedData(1));
        Assert.Equal(0.6 / 0.25 * 0.98, forecast.Growth[0].Reproduction.Mean, 1e-6);
        Assert.Equal([1, 0], [forecast.Growth[0].ProbabilityGrowing, forecast.Growth[^1].ProbabilityGrowing]);
        Assert.Equal(Enumerable.Range(0, 19).Select(day => 1 - (Math.Clamp(day - 5, 0, 4) / 8.0)),
            forecast.Activity.Select(a => Math.Round(a.Value.Mean, 6)));
    }

    [Fact]
    public void A_period_that_straddles_the_end_of_the_window_is_counted_whole()
    {
        var onsets = Example.ByCohort("onsets", SeriesKind.Arrivals, "I", 2, period: 5, periods: 2);
        var forecast = Forecast((Seird with { Series = [Seird.Series[0], onsets] }).WithSimulatedData(1));
        var means = forecast.Series.Where(estimate => estimate is { Series: "onsets", Row: "all", Day: 15 })
            .Select(estimate => estimate.Value.Mean).ToList();
        Assert.Equal(1, means[1] / means[0], 0.05);
    }

    [Fact]
    public void A_scenario_changes_only_what_follows_its_start_and_no_change_changes_nothing()
    {
        var forecast = Forecast(Seird, scenarios: [new("same", 1), new("closed", 0.2) { After = 2 }]);
        var asItIs = Totals(forecast.Series);
        var same = Totals(forecast.Scenarios[0].Series);
        var closed = Totals(forecast.Scenarios[1].Series);
        Assert.Equal(asItIs, same);
        Assert.Equal(asItIs[0], closed[0]);
        Assert.InRange(closed[2] / asItIs[2], 0.3, 0.9);
        Assert.Contains("unknown contact setting",
            Assert.Throws<ModelException>(() => Forecast(Seird, scenarios: [new("x", 1) { Setting = "work" }])).Message);

        static double[] Totals(IEnumerable<SeriesEstimate> series) =>
            [.. series.Where(e => e is { Kind: PathKind.Stochastic, Row: "all", InWindow: false }).Select(e => e.Value.Mean)];
    }

    [Fact]
    public void A_random_walk_goes_on_wandering_after_the_window()
    {
        var model = Seird.Model with
        {
            Walks = new Dictionary<string, RandomWalk> { ["wander"] = new(0.1) { Every = 3, From = 12 } },
            Contacts = [new("all", [[0.5, 0.5], [0.5, 0.5]]) { Activity = "exp(wander)" }],
        };
        var activity = Forecast(Seird with { Model = model }, draws: 400).Activity;
        Assert.Equal(1, activity[12].Value.At(0.95), 1e-6);
        Assert.Equal(1, Math.Log(activity[18].Value.At(0.95) / activity[18].Value.At(0.05)) / (2 * 1.645 * 0.1 * Math.Sqrt(6.0 / 7)), 0.15);
    }

    [Fact]
    public void The_numbers_do_not_depend_on_the_threads() => Assert.Equal(
        Forecast(Seird).Series.SelectMany(estimate => estimate.Value.Quantiles),
        Forecast(Seird, threads: 3).Series.SelectMany(estimate => estimate.Value.Quantiles));

    [Fact]
    public void A_rate_that_turns_negative_after_the_window_is_refused()
    {
        var model = Seird.Model with { Transitions = [.. Seird.Model.Transitions, new Progression("R", "S", "(13 - t) / 1000")] };
        Assert.StartsWith("in the forecast", Assert.Throws<ModelException>(() => Forecast(Seird with { Model = model })).Message);
    }

    [Fact]
    public void A_rare_draw_that_is_impossible_after_the_window_is_left_out_with_a_warning()
    {
        var model = Seird.Model with { Transitions = [.. Seird.Model.Transitions, new Progression("R", "S", "(100 * gamma - t) / 1e4")] };
        double[][] posterior = [[0.6, 0.15, 0.01], .. Enumerable.Repeat(Seird.Truth, 99)];
        var warning = Assert.Single(Forecast(Seird with { Model = model }, posterior: posterior).Warnings);
        Assert.Contains("leaves out 1 of 100 posterior draws", warning, StringComparison.Ordinal);
        Assert.Empty(Forecast(Seird).Warnings);
    }

    [Fact]
    public void A_reproduction_number_that_is_only_the_fastest_cohorts_is_said_to_be()
    {
        var model = Seird.Model with
        {
            Contacts = [new("all", [[0.3, 0], [0, 1]])],
            Initial = new("S") { Values = [new("I", "c0", "10 * seed * N"), new("I", "c1", 5)] },
        };
        var forecast = Forecast((Seird with { Model = model }).WithSimulatedData(1));
        Assert.Equal(0.6 / 0.25, forecast.Growth[^1].Reproduction.Median, 0.01);
        Assert.InRange(forecast.Growth[^1].Overall!.Median, 0.6, 1);
        Assert.Contains("fastest cohorts", Assert.Single(forecast.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Paths_that_share_filters_keep_the_quantiles_of_all_the_draws()
    {
        var random = new RandomStream(5);
        double[][] posterior = [.. Enumerable.Range(0, 900).Select(_ => (double[])[0.6 * Math.Exp(0.05 * random.Normal()), 0.25, 0.01])];
        var last = Forecast(Seird, draws: 900, posterior: posterior).Series.Last(e => e is { Kind: PathKind.Deterministic, Row: "all" });

        // Deaths rise with transmission, so each of their quantiles is the mean path at that quantile of it.
        var transmission = Estimate.Of([.. posterior.Select(draw => draw[0])]);
        var atQuantile = Forecast(Seird, draws: 20, posterior: [[transmission.Q95, 0.25, 0.01]]).Series
            .Last(e => e is { Kind: PathKind.Deterministic, Row: "all" });
        Assert.Equal(1, last.Value.Q95 / atQuantile.Value.Median, 0.003);
    }

    private static ForecastResult Forecast(
        Example example, int draws = 100, int threads = 1, Scenario[]? scenarios = null, double[][]? posterior = null)
    {
        var problem = new Problem(example.Model, example.Series);
        var known = new SampleResult
        {
            Draws = [posterior ?? [example.Truth]],
            LogLikelihoods = [],
            Summaries = [],
            Converged = true,
            AcceptanceRate = 1
        };
        var fit = Fitter.Fit(problem, new() { Tolerance = 1e-3 }, new(1));
        return Forecaster.Forecast(problem, fit, known, new() { Draws = draws, Scenarios = scenarios ?? [] }, new(1, threads));
    }
}
