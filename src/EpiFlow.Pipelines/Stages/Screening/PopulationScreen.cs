using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Models.Observations;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;

namespace EpiFlow.Pipelines.Stages.Screening;

/// <summary>Finds a population that is too small for its counts, as one given in thousands is. A model of it runs out of people.</summary>
internal static class PopulationScreen
{
    /// <summary>Reporting noise can put a count of nearly everyone a little above the population.</summary>
    private const double MaxShareInPeriod = 1.25;

    private const double DoubtfulDeathShare = 0.25;

    /// <summary>An outbreak has killed most of a village, but not half of a town of <see cref="TownSize"/> within a year.</summary>
    private const double MaxTownDeathShare = 0.5;
    private const double TownSize = 10_000;

    private const int YearDays = 365;
    private const string Remedy = "Check that the population is of the same place, and in people rather than thousands";

    /// <param name="counts">The periods in the window.</param>
    /// <param name="people">The population of each of the table's groups.</param>
    /// <returns>A caution where the counts are possible but hard to believe.</returns>
    /// <exception cref="InputException">The counts cannot have come from so few people.</exception>
    public static DataFinding? Check(SourceData source, SeriesKind kind, CountTable counts, IReadOnlyList<double> people, string? region)
    {
        var areDeaths = source.Kind == SourceSettings.Word(SourceKind.Deaths);
        var year = counts.Periods.TakeLast(Math.Max(1, YearDays / counts.PeriodDays)).ToList();
        DataFinding? caution = null;
        foreach (var (group, size) in people.Index())
        {
            var whose = $"a population of {FindingWriter.Number(size)}{(people.Count > 1 ? $" in {counts.Groups[group].Name}" : "")}";
            var peak = counts.Periods.MaxBy(period => period.Values[group] ?? 0)!;
            if (peak.Values[group] is { } count && count > MaxShareInPeriod * size)
            {
                throw Impossible($"the count of {FindingWriter.Number(count)} for {counts.Text(peak.End)} is too large for {whose}.");
            }

            var sum = kind == SeriesKind.Arrivals ? year.Sum(period => period.Values[group] ?? 0) : 0;
            var problem = $"the counts from {counts.Text(year[0].End)} to {counts.Text(year[^1].End)} add up to "
                + $"{FindingWriter.Number(sum)}, out of {whose}.";
            if (areDeaths && sum > size * (size >= TownSize ? MaxTownDeathShare : 1))
            {
                throw Impossible(problem);
            }

            if (sum > size * (areDeaths ? DoubtfulDeathShare : 1))
            {
                caution ??= new FindingWriter(source, counts, region)
                    .Finding(year[^1].End, FindingKind.Population, setAside: false, $"{problem} {Remedy}.");
            }
        }

        return caution;

        InputException Impossible(string problem) => new(
            source.Position, $"{problem} {Remedy}. If it is right, set 'screening: false'.");
    }
}
