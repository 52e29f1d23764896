using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Csv;

/// <summary>Every region's status and headline figures. Scripts depend on its columns: add, but never rename.</summary>
internal static class RegionsFile
{
    public const string Name = "regions.csv";

    public static Table Of(RegionalReport report) => Table.Of(report.All.Select(RegionFigures.Of))
        .With(RegionalCsvWriter.RegionColumn, row => row.Place.Code)
        .With("name", row => row.Place.Name)
        .With("population", row => row.Place.Population)
        .With("status", row => row.Region.Status)
        .With("latest_period_end", row => row.LatestEnd)
        .With("latest", row => row.Latest)
        .With("latest_per_100k", row => row.LatestRate)
        .With("next_period_end", row => row.Next?.PeriodEnd)
        .With("next_q05", row => row.Next?.Value.Q05)
        .With("next_q50", row => row.Next?.Value.Median)
        .With("next_q95", row => row.Next?.Value.Q95)
        .With("next_per_100k", row => row.Rate(row.Next?.Value.Median))
        .With("last_period_end", row => row.Last?.PeriodEnd)
        .With("last_q05", row => row.Last?.Value.Q05)
        .With("last_q50", row => row.Last?.Value.Median)
        .With("last_q95", row => row.Last?.Value.Q95)
        .With("last_per_100k", row => row.Rate(row.Last?.Value.Median))
        .With("reproduction_q05", row => row.Reproduction?.Low)
        .With("reproduction_q50", row => row.Reproduction?.Median)
        .With("reproduction_q95", row => row.Reproduction?.High)
        .With("probability_growing", row => row.Growth?.ProbabilityGrowing)
        .With("is_total", row => row.Place == report.Total?.Place)
        .With("reason", row => row.Region.Reason);
}
