using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Identifiability;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Priors;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Modelling;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>Describes variants' results for the reports, with dates in place of days from <paramref name="start"/>.</summary>
internal sealed class ReportVariants(DateOnly start)
{
    public VariantReport Describe(VariantResult variant, double weight)
    {
        var (model, fit, sample, evidence, forecast) = variant;

        // A walk's step is centred on zero, so a fraction of it means nothing. A size of zero has it measured against its prior.
        double[] sizes = [.. model.Parameters.Zip(fit.Map, (parameter, value) => parameter.Step is null ? value : 0)];
        var fitted = fit.Fitted.Select(point => point.Dated(start));
        return new()
        {
            Name = variant.Name,
            Description = model.Description,
            ClassLabels = model.ClassLabels,
            Fit = new FitReport(fit.LogLikelihood, fit.LogPrior, fit.ReachedMode, fit.IntegrationError, [.. fitted]),
            Sampling = new SamplingReport(sample.Draws, sample.Converged, sample.AcceptanceRate, sample.Divergences)
            {
                ParetoK = sample.Importance?.ParetoK,
            },
            Evidence = evidence,
            Weight = weight,
            Parameters = [.. model.Parameters.Select((parameter, index) => Parameter(variant, parameter, index))],
            Outlook = forecast.Dated(start),
            Walks = Walks(model, sample.Draws),
            Fisher = fit.Fisher,
            Correlations = PosteriorCorrelations.Of(sample.Draws),
            Modes = FisherMode.Of(fit.Fisher, sizes, [.. model.Parameters.Select(parameter => parameter.Prior.Sd)]),
        };
    }

    private List<WalkReport> Walks(VariantModel model, double[][][] chains)
    {
        var steps = model.Parameters.Where(parameter => parameter.Step is not null).ToList();
        if (steps.Count == 0)
        {
            return [];
        }

        // Knots are laid out backwards from the window's end, so the last step ends on it.
        var curves = WalkCurve.Of(model.Definition, steps.Max(step => step.Step!.Value.Day), [.. chains.SelectMany(chain => chain)]);
        return [.. curves.Select(curve => new WalkReport(Label(curve), [.. curve.Days.Zip(curve.Values, Knot)]))];

        string Label(WalkCurve curve) =>
            steps.First(step => step.Name.StartsWith(curve.Walk + "[", StringComparison.Ordinal)).Step!.Value.Walk
            + (curve.Cohort is null ? "" : $", {curve.Cohort}");

        WalkKnot Knot(double day, double[] draws) => new(start.AtDay(day), Estimate.Of(draws));
    }

    private ParameterReport Parameter(VariantResult variant, LabelledParameter parameter, int index)
    {
        var summary = variant.Sample.Summaries[index];
        var update = PriorUpdate.Of(parameter.Prior, summary.Mean, summary.Sd);
        var family = parameter.Cohort is null ? parameter.Name : parameter.Name[..^(parameter.Cohort.Length + "[]".Length)];
        return new()
        {
            Family = family,
            IsNoise = NoiseParameters.Of(variant.Model.Definition).Contains(family),
            Cohort = parameter.Cohort,
            Label = parameter.Label.Length > 0 ? parameter.Label : null,
            Unit = parameter.Unit.Length > 0 ? parameter.Unit : null,
            Step = parameter.Step is var (walk, day) ? new WalkStep(walk, start.AtDay(day)) : null,
            Prior = Describe(parameter.Prior),
            Map = variant.Fit.Map[index],
            Summary = summary,
            Sensitivity = variant.Fit.Sensitivities[index],
            Shift = update.Shift,
            SdRatio = update.SdRatio,
        };
    }

    private static PriorReport Describe(Prior prior) => new(
        prior.Family == PriorFamily.LogNormal ? "Log-normal" : prior.Family.ToString(),
        prior.Mean,
        new Interval(prior.Quantile(0.5), prior.Quantile(0.05), prior.Quantile(0.95)),
        value => Math.Exp(prior.LogDensity(value)));
}
