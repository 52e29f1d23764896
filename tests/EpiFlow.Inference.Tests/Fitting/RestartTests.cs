using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Forecasting;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;

namespace EpiFlow.Inference.Tests.Fitting;

/// <summary>The stages under the likelihood that restarts.</summary>
public class RestartTests
{
    private static readonly Example Recurrent = RecurrentExample.Create(weeks: 150).WithSimulatedData(1);
    private static readonly Problem Problem = new(Recurrent.Model, Recurrent.Series);
    private static readonly FitOptions Quick = new() { Starts = 1, Tolerance = 0.1 };
    private static readonly Lazy<FitResult> Fit = new(() => Fitter.Fit(Problem, Quick, new Execution(Seed: 1)));

    [Fact]
    public void Hamiltonian_chains_converge_on_the_values_that_made_recurrent_epidemics()
    {
        var options = new SampleOptions { MinEss = 100, MaxRhat = 1.05 };
        var sample = Sampler.Sample(Problem.Posterior(Fit.Value), options, new Execution(Seed: 1));
        Assert.True(Fit.Value.ReachedMode && sample.Converged);
        Assert.InRange(sample.AcceptanceRate, 0.7, 1);
        Assert.All(sample.Summaries.Zip(Recurrent.Truth), pair => Assert.Equal(pair.Second, pair.First.Mean, 3 * pair.First.Sd));
        Assert.All(sample.Summaries.Index(), each =>
            Assert.InRange(each.Item.Sd * Math.Sqrt(Fit.Value.Fisher[each.Index][each.Index]), 0.7, 1.5));
    }

    [Fact]
    public void The_surrogate_follows_the_likelihood_around_the_mode_and_has_its_own_gradient()
    {
        var posterior = Problem.Posterior(Fit.Value);
        var exact = posterior.CreateLikelihood();
        var surrogate = posterior.CreateSurrogate();
        double[] sds = [.. Fit.Value.Fisher.Select((row, a) => 1 / Math.Sqrt(row[a]))];
        double[] point = [.. Fit.Value.Map.Select((value, a) => value + ((a == 1 ? -1.5 : 1.5) * sds[a]))];
        var gradient = new double[point.Length];
        Assert.Equal(exact(point), surrogate(point, gradient), 0.2);
        Assert.All(Enumerable.Range(0, point.Length), a =>
            Assert.Equal((At(a, 1e-4) - At(a, -1e-4)) / 2e-4, gradient[a] * sds[a], 1e-4));

        double At(int moved, double step) =>
            surrogate([.. point.Select((value, a) => a == moved ? value + (step * sds[a]) : value)], new double[point.Length]);
    }

    [Fact]
    public void One_path_warns_that_the_data_have_left_it_and_names_the_setting()
    {
        var onePath = new Problem(Recurrent.Model with { Likelihood = LikelihoodKind.Path }, Recurrent.Series);
        Assert.Contains(Fitter.Fit(onePath, Quick, new Execution(Seed: 1)).Warnings, warning =>
            warning.Contains("fit.likelihood: restart"));
        Assert.DoesNotContain(Fit.Value.Warnings, warning => warning.Contains("fit.likelihood"));
    }

    [Fact]
    public void A_walk_that_is_a_state_finds_a_lockdown_from_a_start_in_mid_epidemic_and_leaves_its_doubt_in_the_forecast()
    {
        var seird = Example.Seird(1e7, period: 7, periods: 15);
        var cases = Example.ByCohort("cases", SeriesKind.Arrivals, "I", cohorts: 1, period: 7, periods: 15);
        var lockdown = WithActivity(seird.Model, "1 - 0.4 * step(t, 56)");
        var counts = new Example(lockdown, [cases], [0.4, 0.25, 1e-4]).WithSimulatedData(1).Series[0].Values;
        var model = WithActivity(seird.Model, "exp(drift / 2)") with
        {
            Likelihood = LikelihoodKind.Restart,
            Parameters = [seird.Model.Parameters[0]],
            Constants = new Dictionary<string, double[]> { ["gamma"] = [0.25] },
            Walks = new Dictionary<string, RandomWalk> { ["drift"] = new(0.2) { State = new WalkState() } },
            Initial = new InitialCondition("S") { FromCounts = new CountsStart(Series: null) },
        };
        var problem = new Problem(model, [cases with { Values = [.. counts.Skip(3).Take(10)] }]);
        var execution = new Execution(Seed: 1);
        var fit = Fitter.Fit(problem, Quick, execution);
        var sample = Sampler.Sample(problem.Posterior(fit), new SampleOptions { Method = SampleMethod.Laplace }, execution);
        var forecast = Forecaster.Forecast(problem, fit, sample, new ForecastOptions { Periods = 2, Draws = 200 }, execution);

        Assert.Equal(1.6, forecast.Growth[2].Reproduction.Median, 0.2);
        var last = forecast.Growth[^1].Reproduction;
        Assert.InRange(1.6 * 0.36, last.Q05, last.Q95);
        Assert.InRange(last.Q95 / last.Q05, 1.2, 2.5);
        Assert.Equal(0.6, forecast.Activity[70].Value.Median / forecast.Activity[14].Value.Median, 0.08);
        var ahead = forecast.Series.Where(point => point is { Kind: PathKind.Stochastic, InWindow: false }).Zip(counts.Skip(13)).ToList();
        Assert.Equal(2, ahead.Count);
        Assert.All(ahead, week => Assert.InRange(week.Second[0]!.Value, week.First.Value.Q05, week.First.Value.Q95));
    }

    private static ModelDefinition WithActivity(ModelDefinition model, Formula activity) =>
        model with { Contacts = [new ContactSetting("all", [[1]]) { Activity = activity }] };
}
