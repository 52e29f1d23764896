using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;

namespace EpiFlow.Reports.Results;

/// <summary>A combination of forecasters, for the total of one series and perhaps its rows.</summary>
/// <param name="Outlook">The combined forecast, with its dates.</param>
/// <param name="Members">Those that gave a forecast.</param>
internal sealed record EnsembleReport(ForecastResult Outlook, IReadOnlyList<EnsembleMember> Members)
{
    public const string Name = "ensemble";

    /// <summary>The member that is a regression over all regions. The compartment models are <see cref="RunReport.AverageName"/>.</summary>
    public const string PooledName = "pooled";

    /// <summary>Whether the outlook is the sum of the regions' ensembles. The members are then only models fitted to the total.</summary>
    public bool IsSummed { get; init; }

    /// <summary>Whether the ensemble takes the place of a model's estimate: a stochastic forecast of a row that it also has.</summary>
    public bool Replaces(SeriesEstimate point) => point is { Kind: PathKind.Stochastic, InWindow: false }
        && Outlook.Series.Any(own => own.Series == point.Series && own.Row == point.Row);

    /// <summary>What published files call the ensemble or a member. A variant of that name keeps it.</summary>
    public static string NameBeside(IEnumerable<string> variants, string name) =>
        variants.Contains(name) ? NameBeside(variants, name + "_") : name;

    /// <summary>A forecaster's estimates of a series' total, for the periods that follow the window, as a dated outlook.</summary>
    public static ForecastResult OutlookOf(SeriesReport series, DateOnly windowStart, DateOnly windowEnd, IEnumerable<Estimate> horizons)
    {
        var origin = windowEnd.DayNumber - windowStart.DayNumber;
        var points = horizons.Select((value, index) => new SeriesEstimate(
            PathKind.Stochastic, series.Name, RunReport.All, origin + ((index + 1) * series.PeriodDays), InWindow: false, value));
        return new ForecastResult { Series = [.. points] }.Dated(windowStart);
    }
}

/// <param name="Name">As in the column <c>variant</c>.</param>
/// <param name="Outlook">Its own forecast, with its dates.</param>
/// <param name="Weights">Its share of the ensemble at each horizon, from the first.</param>
internal sealed record EnsembleMember(string Name, ForecastResult Outlook, IReadOnlyList<double> Weights);
