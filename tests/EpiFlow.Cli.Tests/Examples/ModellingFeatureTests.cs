using EpiFlow.Cli.Tests.Support;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Cli.Tests.Examples;

/// <summary>Changes one thing at a time in a small outbreak, and runs it as a modeller would.</summary>
public sealed class ModellingFeatureTests : IDisposable
{
    private const string Run = "epiflow run outbreak --input output/outbreak/simulation/input --promote";

    private readonly TemporaryFolder _folder = new();

    public ModellingFeatureTests() => _folder.Write("pipelines/outbreak.yaml", """
        synthetic: true
        sources:
          cases: {kind: counts, file: cases.csv}
        cohorts: {sizes: {all: 100000}}
        observations:
          cases: {source: cases, arrivals: I}
        window: {start: 2024-01-07, periods: 5}
        model:
          classes: [S, I, R]
          parameters:
            beta: {prior: lognormal, mean: 0.27, sd: 0.05}
            gamma: 1 / 5
          transitions:
            - {from: S, to: I, infection: {susceptibility: beta, by: {I: 1}}}
            - {from: I, to: R, rate: gamma}
          initial: {rest: S, values: {I: 300}}
        forecast: {periods: 1, draws: 100}
        simulate: {parameters: {beta: 0.3}}
        """);

    [Fact]
    public void A_mode_against_impossible_values_draws_a_warning_and_the_sample_decides_whether_the_run_converged()
    {
        Invoke("epiflow simulate outbreak").Expect(0);
        var run = Invoke(Run, "model.transitions.2.rate=gamma + 0.001 * sqrt(0.29 - beta) ^ 2").Expect(0);
        Assert.Contains("stopped short", run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Prior_predictive_runs_each_have_their_own_parameters_and_series()
    {
        Invoke("epiflow simulate outbreak --prior --runs 100", "model.parameters.beta.prior=gamma").Expect(0);
        var betas = CsvRows.Read(_folder.File("output/outbreak/simulation/parameters.csv")).Select(row => row.Number("beta")).ToList();
        var cases = CsvRows.Read(_folder.File("output/outbreak/simulation/series.csv")).Where(row => row["day"] == "14");
        Assert.Equal(0.27, betas.Mean(), 0.02);
        Assert.Equal(0.05, betas.StandardDeviation(), 0.015);
        Assert.InRange(Correlation.Spearman(betas, cases.Select(row => row.Number("value"))), 0.9, 1);
    }

    [Theory]
    [InlineData("{prior: gamma, mean: 0.27, sd: 0.05}")]
    [InlineData("{prior: beta, mean: 0.27, sd: 0.05}")]
    [InlineData("{prior: exponential, mean: 0.27}")]
    public void The_fast_sampler_recovers_a_parameter_under_any_prior(string prior)
    {
        Invoke("epiflow simulate outbreak").Expect(0);
        Invoke(Run, "model.parameters.beta=null", $"model.parameters.beta={prior}", "sample.method=laplace").Expect(0);
        Assert.InRange(Assert.Single(Recovery.Check(_folder.File("output/outbreak"))).Number("sd"), 0, 0.01);
    }

    [Fact]
    public void Derived_quantities_have_intervals_and_adding_one_refits_nothing()
    {
        Invoke("epiflow simulate outbreak").Expect(0);
        Invoke(Run).Expect(0);
        Invoke(Run, "model.derived={ratio: beta / gamma, immune: {value: R / N, label: Share immune}}").Expect(0);
        Assert.Single(Directory.GetFiles(_folder.File("output/outbreak/checkpoints/fit/base")));

        var derived = Latest("derived.csv").ToLookup(row => row["quantity"]);
        var beta = Assert.Single(Latest("parameters.csv"));
        Assert.Equal(5 * beta.Number("q95"), Assert.Single(derived["ratio"]).Number("q95"), 1e-6);
        Assert.Equal(5 * beta.Number("mean"), Assert.Single(derived["basic_reproduction_number"]).Number("mean"), 0.01);
        var recovered = Latest("nowcast.csv").Last(row => (row["kind"], row["class"]) == ("conditional", "R"));
        Assert.Equal(recovered.Number("q05") / 1e5, derived["immune"].Last().Number("q05"), 1e-6);

        // Every infection is observed here, so the attack rate is known exactly.
        var cases = Latest("observations.csv").Where(row => row["fitted"] == "true").Sum(row => row.Number("value"));
        Assert.Equal(cases / 1e5, derived["attack_rate"].Last().Number("q05"), 1e-5);
        Assert.Equal(cases / 1e5, derived["attack_rate"].Last().Number("q95"), 1e-5);
    }

    [Fact]
    public void A_rate_and_a_survey_are_simulated_fitted_and_forecast_in_their_own_units()
    {
        string[] changes =
        [
            "cohorts.sizes={young: 400000, old: 600000}", "observations.cases.per=100000", "sources.survey={kind: counts, file: s.csv}",
            "observations.survey={source: survey, level: R, per: 100}", "model.reporting.survey.sample_size=2000", "sample.method=laplace",
        ];
        Assert.DoesNotContain("warning", Invoke("epiflow simulate outbreak", changes).Expect(0).Errors, StringComparison.Ordinal);
        Assert.DoesNotContain("warning", Invoke(Run, changes).Expect(0).Errors, StringComparison.Ordinal);
        Recovery.Check(_folder.File("output/outbreak"));
        var forecasts = Latest("forecast.csv").FindAll(row => (row["variant"], row["kind"]) == ("base", "stochastic"));
        Assert.Equal(["cases", "survey"], forecasts.Select(row => row["series"]));
        Assert.All(forecasts, row => Assert.InRange(row.Number("observed") / row.Number("q50"), 0.75, 1.25));
        Assert.InRange(forecasts[1].Number("q50"), 1, 100);

        var forgotten = Invoke("epiflow run outbreak --input output/outbreak/simulation/input --until observe", changes[0]).Expect(0);
        Assert.Contains("observations.cases.per", forgotten.Errors, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private List<Dictionary<string, string>> Latest(string file) => CsvRows.Read(_folder.File($"output/outbreak/latest/{file}"));

    private Invocation Invoke(string command, params string[] changes) =>
        Invocation.In(_folder, [.. Invocation.ArgumentsOf(command, _folder), .. changes.Select(change => $"--set={change}")]);
}
