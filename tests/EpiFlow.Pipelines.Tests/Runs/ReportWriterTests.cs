using EpiFlow.Inference;
using EpiFlow.Inference.Evidence;
using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Forecasting;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Priors;
using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Runs.Results;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Modelling;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tests.Workbooks;

namespace EpiFlow.Pipelines.Tests.Runs;

/// <summary>Publishes real fits of a small model to made-up daily recoveries and weekly counts of the infectious.</summary>
public sealed class ReportWriterTests
{
    private static readonly DateOnly Start = new(2030, 12, 20);
    private static readonly double[] Recoveries = [21, 26, 25, 33, 37, 39, 50, 52, 64, 69, 84, 90, 108, 117, 139, 155];
    private static readonly Lazy<RunResult> Run = new(Fit);

    [Fact]
    public void The_engines_results_give_a_valid_workbook_with_the_numbers_of_the_csv_files()
    {
        using var folder = new TemporaryFolder();
        ReportWriter.Write(Run.Value, folder.File("first"));
        ReportWriter.Write(Run.Value with { PreviousFolder = folder.File("first") }, folder.File("second"));

        WorkbookChecks.All(folder.File("second"));
        Assert.True(File.Exists(folder.File("second/2031-01-03-unit-small.csv")));
    }

    [Fact]
    public void Days_become_dates_and_each_series_keeps_its_own_periods()
    {
        var report = ReportWriter.Describe(Run.Value);

        Assert.Equal([(false, 1), (true, 7)], report.Series.Select(series => (series.IsLevel, series.PeriodDays)));
        Assert.Equal(Enumerable.Range(15, 7).Select(Start.AddDays), report.Average.Headline(report.Series[0]).Select(day => day.PeriodEnd));
        Assert.Equal(Start.AddDays(21), Assert.Single(report.Average.Headline(report.Series[1])).PeriodEnd);
        Assert.Equal(139, report.Series[0].Observed(RunReport.All, Start.AddDays(15)));
    }

    [Fact]
    public void The_average_weights_the_variants_by_their_evidence()
    {
        var report = ReportWriter.Describe(Run.Value);
        var first = report.Variants[0];
        var second = report.Variants[1];

        Assert.Equal(first.Evidence.LogEvidence - second.Evidence.LogEvidence, Math.Log(first.Weight / second.Weight), 1e-9);
        Assert.Equal(
            report.Variants.Sum(variant => variant.Weight * variant.Outlook.Headline(report.Series[0])[^1].Value.Mean),
            report.Average.Headline(report.Series[0])[^1].Value.Mean,
            1e-9);
    }

    [Fact]
    public void Completeness_and_warnings_about_the_data_reach_the_report()
    {
        var data = Run.Value.Observed;
        var halved = data.Series[1] with { Periods = [.. data.Series[1].Periods.Select(period => period with { Completeness = 0.5 })] };
        data = data with { Series = [data.Series[0], halved], Warnings = ["Old."] };
        var report = ReportWriter.Describe(Run.Value with { Observed = data });

        Assert.Equal(1280, report.Series[1].Eventual(data.End));
        Assert.Equal(["Old."], report.DataWarnings);
    }

    private static RunResult Fit()
    {
        Cohort[] cohorts = [new("everyone", 1e6)];
        ObservedSeries[] series =
        [
            new("recoveries", SeriesKind.Arrivals, [FilterRow.Sum("everyone", ["R"], [0])], 0, 1, Rows(Recoveries[..14])),
            new("ill", SeriesKind.Level, [FilterRow.Sum("everyone", ["I"], [0])], 0, 7, Rows([255, 640])),
        ];
        var data = new FitData(cohorts, None<double[][]>(), series, None<double[]>(), None<InputSeries>());
        return new()
        {
            Id = "run",
            Published = DateTimeOffset.UnixEpoch,
            Version = "1.0.0",
            Pipeline = "small",
            Title = "A small epidemic",
            Synthetic = true,
            Seed = 1,
            Settings = None<string>(),
            Hub = new("unit", "small", "small", None<string>()),
            Ingested = new([]),
            Observed = new(
                data, Start, Start.AddDays(14), [Dated(series[0], "Recoveries", Recoveries), Dated(series[1], "People ill", [255, 640])]),
            Variants = [Variant("vague", 0.15, data), Variant("sure", 0.05, data)],
        };
    }

    private static VariantResult Variant(string name, double priorSd, FitData data)
    {
        LabelledParameter[] parameters =
        [
            new("beta", null, "Transmission", "per day", new(PriorFamily.LogNormal, 0.3, priorSd)),
            new("gamma", null, "Recovery", "per day", new(PriorFamily.LogNormal, 0.2, priorSd)),
        ];
        var model = new ModelDefinition
        {
            Cohorts = data.Cohorts,
            Classes = ["S", "I", "R"],
            Transitions =
            [
                new Infection("S", "I", "beta", new Dictionary<string, Formula> { ["I"] = 1 }), new Progression("I", "R", "gamma"),
            ],
            Initial = new("S") { Values = [new("I", null, 100)] },
            Parameters = [.. parameters.Select(parameter => new ParameterDefinition(parameter.Name, parameter.Prior))],
        };
        var (problem, execution) = (new Problem(model, data.Series), new Execution(1));
        var fit = Fitter.Fit(problem, new(), execution);
        var sample = Sampler.Sample(problem.Posterior(fit), new(), execution);
        var evidence = EvidenceEstimator.Estimate(problem.Posterior(fit), sample, new(), execution);
        var forecast = Forecaster.Forecast(problem, fit, sample, new() { Periods = 7, Draws = 100 }, execution);
        return new(new(name, model, parameters), fit, sample, evidence, forecast);
    }

    private static DatedSeries Dated(ObservedSeries series, string label, double[] values) => new(
        series.Name,
        label,
        ["everyone"],
        [.. Rows(values).Select((row, k) => new DatedPeriod(Start.AddDays((int)series.PeriodEnd(k)), row, k < series.Values.Count, 1))]);

    private static double?[][] Rows(double[] values) => [.. values.Select(value => new double?[] { value })];

    private static Dictionary<string, T> None<T>() => [];
}
