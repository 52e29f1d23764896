using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>What an ensemble combines, and whether its members agree.</summary>
internal static class EnsembleWords
{
    /// <summary>Nothing where there is no ensemble.</summary>
    public static IEnumerable<string> Of(RunReport report)
    {
        var periods = EnsemblePeriod.Of(report);
        var shares = periods.SelectMany(period => period.Members)
            .GroupBy(member => member.Name, (name, all) => (Name: name, Weight: all.Sum(member => member.Weight) / periods.Count))
            .Where(member => member.Weight > 0)
            .ToList();
        if (report.Ensemble is { IsSummed: true })
        {
            yield return "This forecast is the sum of the regions' forecasts, and its ranges allow for their rising and falling together.";
        }
        else if (shares is [var only])
        {
            yield return $"This forecast rests on the {Named(only.Name)} alone.";
        }
        else if (shares.Count > 1)
        {
            var members = Words.List(shares.Select(member => $"the {Named(member.Name)} ({Words.Number(member.Weight, "0%")})"));
            yield return $"This forecast combines {members}. {Agreement(report.Series[0], periods)}";
        }
    }

    private static string Agreement(SeriesReport series, IReadOnlyList<EnsemblePeriod> periods)
    {
        if (periods.LastOrDefault(period => period.Disagrees) is not { Influential: [var low, .., var high] } apart
            || series.About(low.Value.Median) == series.About(high.Value.Median))
        {
            return "They broadly agree.";
        }

        return $"They disagree: {series.When(apart.PeriodEnd)} the {Named(low.Name)} expects {series.Roughly(low.Value.Median)}, and the "
            + $"{Named(high.Name)} {series.Roughly(high.Value.Median)}.";
    }

    private static string Named(string member) => Words.Member(member).ToLowerInvariant();
}
