using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Tests;

/// <summary>Made-up runs with an ensemble, a model that was not sampled, or several regions.</summary>
internal static class MadeUpRegions
{
    public static MadeUp OneSeries { get; } = new() { Cohorts = ["all"], Variants = ["base"], Label = "Admissions", Ahead = 4 };

    /// <summary>Adds a pooled forecast that is a multiple of the average, and an ensemble half way between the two.</summary>
    public static RunReport WithEnsemble(this RunReport report, double pooledFactor = 2)
    {
        var series = report.Series[0];
        var half = Enumerable.Repeat(0.5, report.Average.Headline(series).Count).ToList();
        var pooled = new EnsembleMember(EnsembleReport.PooledName, Scaled(pooledFactor), half);
        var average = new EnsembleMember(RunReport.AverageName, report.Average, half);
        return report with { Ensemble = new EnsembleReport(Scaled((1 + pooledFactor) / 2), [average, pooled]) };

        ForecastResult Scaled(double factor) => EnsembleReport.OutlookOf(
            series,
            report.WindowStart,
            report.WindowEnd,
            report.Average.Headline(series).Select(point => Times(point.Value, factor)));
    }

    /// <summary>As a model that weights a fixed design leaves it: with no draws, mode, matrices or activity.</summary>
    public static RunReport Unsampled(this RunReport report) => report with { Variants = [.. report.Variants.Select(Unsampled)] };

    /// <summary>As a total that is added up from regions: an ensemble, and no model of its own.</summary>
    public static RunReport Summed(this RunReport report) => report with
    {
        Ensemble = report.WithEnsemble(1.1).Ensemble! with { IsSummed = true },
        Variants = [],
        Average = new ForecastResult { Series = [] },
    };

    public static RegionReport Region(string code, string name, double? population, MadeUp run) =>
        new(new Place(code, name, population), RegionReport.Ok, null, run.Report().Unsampled().WithEnsemble(1.1));

    public static RegionalReport Of(params RegionReport[] regions) => new()
    {
        Title = "Made-up regions",
        Regions = regions,
        Provenance = OneSeries.Report().Provenance,
        Subject = new Subject("Made-up fever", "date of admission"),
    };

    /// <summary>A falling, a rising, an empty and a failed region, with a total that was added up.</summary>
    public static RegionalReport Mixed(MadeUp? shape = null)
    {
        shape ??= OneSeries;
        var regions = Of(
            Region("01", "North", 10_000, shape with { Decline = 0.8 }),
            Region("02", "South", 1_000_000, shape with { Decline = 1.2 }),
            Region("03", "Isles", null, shape with { Decline = 1e-9 }),
            new RegionReport(new Place("04", "West", 50_000), "no_data", "The source has no counts for it.", null));
        var total = (shape with { Decline = 1.23 }).Report().Summed();
        return regions with { Total = new RegionReport(new Place("all", "all", 1_010_000), RegionReport.Ok, null, total) };
    }

    private static Estimate Times(Estimate value, double factor) =>
        new(value.Mean * factor, [.. value.Quantiles.Select(quantile => quantile * factor)]);

    private static VariantReport Unsampled(VariantReport variant) => new()
    {
        Name = variant.Name,
        Fit = variant.Fit with { LogPrior = double.NaN, IntegrationError = double.NaN },
        Evidence = variant.Evidence,
        Weight = variant.Weight,
        Parameters = [.. variant.Parameters.Select(Unsampled)],
        Outlook = variant.Outlook with { Activity = [], Nowcast = [.. variant.Outlook.Nowcast.Where(point => point.IsConditional())] },
    };

    private static ParameterReport Unsampled(ParameterReport parameter) => parameter with
    {
        Map = null,
        Sensitivity = null,
        Summary = parameter.Summary with { Rhat = double.NaN, EssBulk = double.NaN, EssTail = double.NaN },
    };
}
