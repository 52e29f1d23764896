using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Series;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Runs.Results;
using EpiFlow.Pipelines.Stages.Ensembles;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Reports.Results;
using MathNet.Numerics.Distributions;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>Adds what the ensemble stage found to a region's report: the ensemble, and the ready-made model as its one variant.</summary>
internal sealed class ReportEnsemble(RunResult run, RegionEnsemble found)
{
    /// <summary>A period with at least this share of its count in is not worth marking as incomplete.</summary>
    private const double MaxIncompleteShare = 0.98;

    private static readonly Dictionary<string, string> ClassLabels = new()
    {
        ["S"] = "Susceptible",
        ["E"] = "Exposed",
        ["I"] = "Infectious",
        ["R"] = "Immune",
    };

    private DateOnly Start => run.Observed.Start;

    private DatedSeries Series => run.Observed.Series[0];

    /// <summary>The origin, in days from the window's start. The ensemble stage counts its days from there.</summary>
    private int Origin => run.Origin.DayNumber - Start.DayNumber;

    public RunReport AddTo(RunReport report)
    {
        if (found.Details is { } details)
        {
            var variant = Describe(details);
            report = report with { Variants = [variant], Average = variant.Outlook };
            report = report with { Series = [MarkIncomplete(report.Series[0], details), .. report.Series.Skip(1)] };
        }

        if (found.Combined is not { } combined)
        {
            return report with { Paths = found.Paths };
        }

        var members = found.Members.Select(member => new EnsembleMember(member.Name, Outlook(Total(member.Horizons)), member.Weights));
        var rows = found.Rows.SelectMany(row => Points(row.Code!, row.Combined!));
        var ensemble = new EnsembleReport(Outlook([.. Total(combined), .. rows]), [.. members]) { IsSummed = found.IsSummed };
        return report with { Ensemble = ensemble, Paths = found.Paths };
    }

    private static IReadOnlyList<Estimate> Compartments(RegionEnsemble region) =>
        region.Members.FirstOrDefault(member => member.Name == RunReport.AverageName)?.Horizons ?? [];

    /// <summary>The design's draws stand for the prior, so its density is drawn as the log-normal with their median and spread.</summary>
    private static ParameterReport Describe(ParameterEstimate parameter)
    {
        var prior = parameter.Prior;
        var posterior = parameter.Posterior;
        var logSd = Math.Log(prior.Q95 / prior.Q05) / (2 * Normal.InvCDF(0, 1, 0.95));
        return new()
        {
            Family = posterior.Name,
            Label = parameter.Label,
            Prior = new PriorReport(
                "Log-normal", prior.Mean, new Interval(prior.Q50, prior.Q05, prior.Q95), value =>
                    LogNormal.PDF(Math.Log(prior.Q50), logSd, Math.Max(value, 0))),
            Summary = posterior with { Rhat = double.NaN },
            Shift = (posterior.Mean - prior.Mean) / prior.Sd,
            SdRatio = posterior.Sd / prior.Sd,
        };
    }

    /// <summary>Marks the periods that the correction of late reports found short. What the pipeline itself says of one stands.</summary>
    private SeriesReport MarkIncomplete(SeriesReport series, SeriesDetails details)
    {
        var shares = series.Completeness.ToDictionary();
        foreach (var (age, share) in details.Completeness.Index().Where(period => period.Item < MaxIncompleteShare))
        {
            var end = run.Origin.AddDays(-age * run.Observed.PeriodDays());
            shares[end] = series.Share(end) is 1 ? share : series.Share(end);
        }

        return series.WithCompleteness(shares);
    }

    private VariantReport Describe(SeriesDetails details)
    {
        var row = Series.Rows is [var only] ? only : RunReport.All;
        var fitted = details.Fitted.Select(point =>
            (point with { Series = Series.Name, Row = row, Day = point.Day + Origin }).Dated(Start));
        var scenarios = run.Scenarios.Zip(found.Scenarios, (scenario, horizons) => new ScenarioForecast(scenario.Name, Total(horizons)));
        var outlook = new ForecastResult
        {
            Series = [.. Total(Compartments(found)), .. found.Rows.SelectMany(each => Points(each.Code!, Compartments(each)))],
            Nowcast = [.. details.Nowcast.Select(point => point with { Day = point.Day + Origin })],
            Growth = [.. details.Growth.Select(point => point with { Day = point.Day + Origin })],
            Scenarios = [.. scenarios],
        };
        return new()
        {
            Name = Variant.Base,
            Description = "The ready-made model: susceptible, exposed, infectious and immune, with transmission that wanders.",
            ClassLabels = ClassLabels,
            Fit = new FitReport(double.NaN, double.NaN, ReachedMode: true, double.NaN, [.. fitted]),
            Evidence = new EvidenceResult(default, details.LogEvidence ?? double.NaN, null, double.NaN),
            Weight = 1,
            Parameters = [.. details.Parameters.Select(Describe)],
            Outlook = outlook.Dated(Start),
        };
    }

    private ForecastResult Outlook(IReadOnlyList<SeriesEstimate> points) => new ForecastResult { Series = points }.Dated(Start);

    private List<SeriesEstimate> Total(IReadOnlyList<Estimate> horizons) => [.. Points(RunReport.All, horizons)];

    private IEnumerable<SeriesEstimate> Points(string row, IReadOnlyList<Estimate> horizons) => horizons.Select((value, index) =>
        new SeriesEstimate(
            PathKind.Stochastic, Series.Name, row, Origin + ((index + 1) * run.Observed.PeriodDays()), InWindow: false, value));
}
