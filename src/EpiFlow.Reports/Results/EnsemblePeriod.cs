using EpiFlow.Forecasts.Distributions;

namespace EpiFlow.Reports.Results;

/// <summary>The ensemble's forecast of one period, beside those of its members.</summary>
internal sealed record EnsemblePeriod(DateOnly PeriodEnd, Estimate Combined, IReadOnlyList<MemberForecast> Members)
{
    /// <summary>A member with less weight than this can hardly move the ensemble.</summary>
    private const double MinWeight = 0.05;

    /// <summary>The members that matter, lowest median first.</summary>
    public IReadOnlyList<MemberForecast> Influential =>
        [.. Members.Where(member => member.Weight >= MinWeight).OrderBy(member => member.Value.Median)];

    /// <summary>Whether two members that matter have 50% intervals that do not overlap.</summary>
    public bool Disagrees => Influential.Any(high => Influential.Any(low => high.Value.Q25 > low.Value.Q75));

    /// <summary>Each period of a run's ensemble; none where it has no ensemble, or one that is summed from regions.</summary>
    public static IReadOnlyList<EnsemblePeriod> Of(RunReport report)
    {
        if (report.Ensemble is not { IsSummed: false } ensemble)
        {
            return [];
        }

        var series = report.Series[0];
        return
        [
            .. ensemble.Outlook.Headline(series)
                .Select((point, horizon) => new EnsemblePeriod(point.PeriodEnd, point.Value, [.. MembersAt(point.PeriodEnd, horizon)])),
        ];

        IEnumerable<MemberForecast> MembersAt(DateOnly periodEnd, int horizon) =>
            from member in ensemble.Members
            from point in member.Outlook.Headline(series)
            where point.PeriodEnd == periodEnd
            select new MemberForecast(member.Name, member.Weights.ElementAtOrDefault(horizon), point.Value);
    }
}

internal sealed record MemberForecast(string Name, double Weight, Estimate Value);
