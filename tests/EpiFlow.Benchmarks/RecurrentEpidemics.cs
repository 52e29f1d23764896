using EpiFlow.Inference;
using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Priors;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Modelling;
using EpiFlow.Pipelines.Stages.Observing;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Benchmarks;

/// <summary>
/// The shipped measles model under one likelihood: on London's counts at the published values, and then the bias and coverage of its
/// fits to series that are simulated at those values, with London's covariates.
/// </summary>
internal static class RecurrentEpidemics
{
    private const int SeriesCount = 20;
    private const double Normal95 = 1.6449;

    private static readonly double[] Published = [47.3, 0.554, 0.488, 0.116, 0.0878, 0.0297];

    public static void Measure(LikelihoodKind kind)
    {
        var pipeline = Pipeline.Load(new PipelineFile(Path.GetFullPath("pipelines/london-measles.yaml"), IsShipped: false), new());
        var ingested = IngestStage.Run(pipeline.Data, Path.Combine(Shared.Folder, "data", "measles"), asOf: null, CancellationToken.None);
        var data = ObserveStage.Run(pipeline.Data, ingested);
        var london = new Example(ModelReader.Read(pipeline.Variants[0], data).Definition, data.Fitted.Series, Published);
        var model = london.Model with { Likelihood = kind };
        var filter = Likelihoods.Create(new Problem(model, london.Series).Model, new Resolution(Step: 1, Substeps: 2));
        var seconds = Timing.Best(() => filter.LogLikelihood(Published));
        Timing.Print($"{kind}: London at the published values", $"{filter.LogLikelihood(Published):F1}, in {seconds * 1e3:F1} ms");
        var options = new FitOptions { Starts = 1, Tolerance = 1 };
        var fits = new FitResult[SeriesCount];
        Parallel.For(0, SeriesCount, k =>
        {
            var series = london.WithSimulatedData((ulong)k + 1).Series;
            fits[k] = Fitter.Fit(new Problem(model, series), options, new Execution(Seed: 1) { Threads = 1 });
        });
        Report(kind, filter.Path.Model.Parameters, [.. fits]);
    }

    private static void Report(LikelihoodKind kind, ParameterSpace space, List<FitResult> fits)
    {
        var sds = fits.ConvertAll(fit => StandardDeviations(fit, space));
        foreach (var (a, name) in space.Names.Index())
        {
            var errors = fits.ConvertAll(fit => (fit.Map[a] / Published[a]) - 1);
            var covered = fits.Where((fit, k) => Math.Abs(fit.Map[a] - Published[a]) <= Normal95 * sds[k][a]).Count();
            Timing.Print(
                $"{kind}: {name}",
                $"median error {errors.Select(Math.Abs).Median():P1}, bias {errors.Median():P1}, in the 90% interval {covered} times");
        }

        var warned = fits.Count(fit => fit.Warnings.Any(warning => warning.Contains("fit.likelihood", StringComparison.Ordinal)));
        Timing.Print($"{kind}: warned that the data have left the path", $"{warned} of {fits.Count}");
    }

    /// <summary>Of the Laplace approximation, from the Fisher information and the priors' widths.</summary>
    private static Vector<double> StandardDeviations(FitResult fit, ParameterSpace space)
    {
        var priors = CreateMatrix.DenseOfDiagonalArray([.. space.Priors.Select(prior => Math.Pow(prior.Spread, -2))]);
        return (CreateMatrix.DenseOfRowArrays(fit.Fisher) + priors).Inverse().Diagonal().PointwiseSqrt();
    }
}
