using EpiFlow.Cli.Tests.Support;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Modelling;
using EpiFlow.Reports.Tests.Workbooks;

namespace EpiFlow.Cli.Tests.Study;

/// <summary>The whole command against values from a separate implementation, within the tolerances that come with those.</summary>
public sealed class StudyTests(StudyRuns study) : IClassFixture<StudyRuns>
{
    public static TheoryData<string, int> Cases { get; } = new()
    {
        { "fumanelli-step", 7 },
        { "prem-step", 7 },
        { "proportional-step", 7 },
        { "fumanelli-easing", 7 },
        { "fumanelli-easing", 8 },
    };

    [Fact]
    public void The_workbook_is_valid_and_agrees_with_the_CSV_files() => WorkbookChecks.All(study.Latest(7));

    [Fact]
    public void The_observations_are_exact()
    {
        var published = study.Published("observations.csv", 7).ToDictionary(row => (row["period_end"], row["cohort"]));
        Assert.All(
            CsvRows.Read(StudyRuns.ReferenceFile("observations.csv")),
            row => Assert.Equal(row.Number("deaths"), published[(row["period_end"], row["cohort"])].Number("value")));
        Assert.Equal(7 * 16, published.Values.Count(row => row["fitted"] == "true"));
    }

    [Theory]
    [InlineData("fumanelli")]
    [InlineData("prem")]
    [InlineData("proportional")]
    public void The_cohorts_and_contacts_match(string matrix)
    {
        var pipeline = Pipeline.Load(PipelineFile.Find("england-wales-2020", Repository.File("pipelines")), new());
        using var output = new TemporaryFolder();
        var data = new DataSteps(new(pipeline, Repository.Shared("data/study"), output.Path));
        data.Preview();
        var model = ModelReader.Read(pipeline.Variants.Single(variant => variant.Name == $"{matrix}-step"), data.Observe.Result).Definition;

        Assert.Equal(
            CsvRows.Read(StudyRuns.ReferenceFile("cohorts.csv"))
                .Select(row => (row["cohort"], row.Number("population"), row.Number("alpha"), row.Number("cfr"))),
            model.Cohorts.Select((cohort, k) => (cohort.Name, cohort.Population, model.Constants["alpha"][k], model.Constants["cfr"][k])));
        var expected = CsvRows.Read(StudyRuns.ReferenceFile($"contacts-{matrix}.csv")).SelectMany(row => row.Keys.Select(row.Number));
        var actual = Assert.Single(model.Contacts).Matrix.SelectMany(row => row);
        Assert.Equal(expected, actual, (want, got) => Math.Abs(got - want) <= 1e-9 * want);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_likelihood_and_prior_match_at_every_reference_point(string variant, int periods)
    {
        var path = StudyRuns.ReferenceFile($"points/{variant}.{periods}.csv");
        var (expected, actual) = (CsvRows.Read(path), study.Invoke("likelihood", periods, "--variant", variant, "--parameters", path));
        var rows = CsvRows.Parse(actual.Expect(0).Output);
        Assert.Equal(expected.Count, rows.Count);
        foreach (var (want, got) in expected.Zip(rows))
        {
            var tolerance = want["point"] == "prior draw" ? 0.1 * Math.Abs(want.Number("log_likelihood")) : 0.02;
            Near(want["point"], want.Number("log_likelihood"), got.Number("log_likelihood"), tolerance);
            Near(want["point"], want.Number("log_prior"), got.Number("log_prior"), 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_mode_and_the_evidence_match(string variant, int periods)
    {
        var want = Assert.Single(StudyRuns.Reference("summary.csv", variant, periods));
        var fit = Assert.Single(study.Published("fit.csv", periods, variant));
        var evidence = Assert.Single(study.Published("evidence.csv", periods, variant));
        Near("log posterior", want.Number("map_log_posterior"), fit.Number("log_posterior"), 0.05);
        Near("mean log-likelihood", want.Number("mean_log_likelihood"), evidence.Number("mean_log_likelihood"), 0.8);
        Near("log evidence", want.Number("log_evidence"), evidence.Number("log_evidence"), 0.35);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_posterior_and_the_sensitivities_match(string variant, int periods)
    {
        var expected = StudyRuns.Reference("posterior.csv", variant, periods);
        var actual = study.Published("parameters.csv", periods, variant);
        Assert.Equal(expected.Select(row => row["parameter"]), actual.Select(row => row["parameter"]));
        Assert.All(expected.Zip(actual), pair =>
        {
            var (want, got) = pair;
            Near($"mean of {want["parameter"]}", want.Number("mean"), got.Number("mean"), 0.25 * want.Number("sd"));
            Near($"sd of {want["parameter"]}", want.Number("sd"), got.Number("sd"), 0.2 * want.Number("sd"));
            var sensitivity = want.Number("sensitivity");
            Near($"sensitivity of {want["parameter"]}", sensitivity, got.Number("sensitivity"), 0.03 * sensitivity);
        });
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_forecast_matches(string variant, int periods)
    {
        var (expected, actual) = (StudyRuns.Reference("forecast.csv", variant, periods), study.Published("forecast.csv", periods, variant));
        Assert.NotEmpty(expected);
        Assert.All(expected, want =>
        {
            var got = Assert.Single(
                actual, row => (row["kind"], row["cohort"], row["period_end"]) == (want["kind"], "all", want["period_end"]));
            Assert.Equal(want.Number("observed"), got.Number("observed"));
            foreach (var (quantile, share) in new[] { ("q05", 0.08), ("q50", 0.04), ("q95", 0.08) })
            {
                var value = want.Number(quantile);
                Near($"{want["kind"]} {want["period_end"]} {quantile}", value, got.Number(quantile), share * value);
            }
        });
    }

    [Theory]
    [InlineData(7)]
    [InlineData(8)]
    [InlineData(9)]
    [InlineData(10)]
    public void Every_parameter_converges(int periods)
    {
        var parameters = study.Published("parameters.csv", periods);
        Assert.NotEmpty(parameters);
        Assert.All(parameters, row => Assert.True(row.Number("rhat") < 1.01));
        Assert.All(parameters, row => Assert.True(Math.Min(row.Number("ess_bulk"), row.Number("ess_tail")) >= 400));
    }

    private static void Near(string what, double expected, double actual, double tolerance) =>
        Assert.True(Math.Abs(actual - expected) <= tolerance, $"{what}: {actual} is not within {tolerance} of {expected}.");
}
