using EpiFlow.Forecasts.Distributions;
using EpiFlow.Inference.Forecasting;
using EpiFlow.Inference.Identifiability;
using EpiFlow.Models.Priors;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Modelling;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>Describes variants' results for the reports, with dates in place of days from <paramref name="start"/>.</summary>
internal sealed class ReportVariants(DateOnly start)
{
    public DateOnly Date(double day) => start.AddDays((int)Math.Round(day));

    public VariantReport Describe(VariantResult variant, double weight)
    {
        var (model, fit, sample, evidence, forecast) = variant;

        // A walk's step is centred on zero, so a fraction of it means nothing. A size of zero has it measured against its prior.
        double[] sizes = [.. model.Parameters.Zip(fit.Map, (parameter, value) => parameter.Step is null ? value : 0)];
        var fitted = fit.Fitted.Select(point =>
            new FittedPoint(point.Series, point.Row, Date(point.Day), point.Observed, point.Mean, point.Sd, point.Residual));
        return new()
        {
            Name = variant.Name,
            Description = model.Description,
            ClassLabels = model.ClassLabels,
            Fit = new(fit.LogLikelihood, fit.LogPrior, fit.Converged, fit.IntegrationError, [.. fitted]),
            Sampling = new(sample.Draws, sample.Converged, sample.AcceptanceRate),
            Evidence = new(
                evidence.Method.ToString().ToLowerInvariant(),
                evidence.LogEvidence, evidence.StdError, evidence.MeanLogLikelihood, evidence.KlDivergence, weight),
            Parameters = [.. model.Parameters.Select((parameter, index) => Parameter(variant, parameter, index))],
            Outlook = Outlook(forecast),
            Nowcast =
            [
                .. forecast.Nowcast.Select(point =>
                    new ClassPoint(point.Kind == PathKind.Stochastic, point.Class, point.Cohort, Date(point.Day), Spread(point.People))),
            ],
            Activity = [.. forecast.Activity.Select(point => new ActivityPoint(point.Setting, Date(point.Day), Spread(point.Value)))],
            Fisher = fit.Fisher,
            Correlations = PosteriorCorrelations.Of(sample.Draws),
            Modes =
            [
                .. FisherMode.Of(fit.Fisher, sizes, [.. model.Parameters.Select(parameter => parameter.Prior.Sd)])
                    .Select(mode => new ModeReport(mode.Eigenvalue, mode.Changes)),
            ],
        };
    }

    public Outlook Outlook(ForecastResult forecast) => new(
        Points(forecast.Series),
        [
            .. forecast.Growth.Select(
                point => new GrowthPoint(Date(point.Day), Spread(point.Reproduction), Spread(point.Rate), point.ProbabilityGrowing)),
        ])
    {
        Scenarios = [.. forecast.Scenarios.Select(scenario => (scenario.Name, new Outlook(Points(scenario.Series), [])))],
    };

    private List<SeriesPoint> Points(IEnumerable<SeriesEstimate> series) =>
    [
        .. series.Select(point => new SeriesPoint(
            point.Kind == PathKind.Stochastic, point.Series, point.Row, Date(point.Day), point.InWindow, Spread(point.Value))),
    ];

    private ParameterReport Parameter(VariantResult variant, LabelledParameter parameter, int index)
    {
        var summary = variant.Sample.Summaries[index];
        var update = PriorUpdate.Of(parameter.Prior, summary.Mean, summary.Sd);
        return new()
        {
            Family = parameter.Cohort is null ? parameter.Name : parameter.Name[..^(parameter.Cohort.Length + "[]".Length)],
            Cohort = parameter.Cohort,
            Label = parameter.Label.Length > 0 ? parameter.Label : null,
            Unit = parameter.Unit.Length > 0 ? parameter.Unit : null,
            Step = parameter.Step is var (walk, day) ? new(walk, Date(day)) : null,
            Prior = Describe(parameter.Prior),
            Map = variant.Fit.Map[index],
            Mean = summary.Mean,
            Sd = summary.Sd,
            Posterior = new(summary.Q50, summary.Q05, summary.Q95),
            Rhat = summary.Rhat,
            EssBulk = summary.EssBulk,
            EssTail = summary.EssTail,
            Sensitivity = variant.Fit.Sensitivities[index],
            Shift = update.Shift,
            SdRatio = update.SdRatio,
        };
    }

    private static PriorReport Describe(Prior prior) => new(
        prior.Family == PriorFamily.LogNormal ? "Log-normal" : prior.Family.ToString(),
        prior.Mean,
        new(prior.Quantile(0.5), prior.Quantile(0.05), prior.Quantile(0.95)),
        value => Math.Exp(prior.LogDensity(value)));

    private static Distribution Spread(Estimate estimate) => new(estimate.Mean, estimate.Quantiles);
}
