using EpiFlow.Ingest.Tables;
using EpiFlow.Models;
using EpiFlow.Pipelines.Configuration.Data;

namespace EpiFlow.Pipelines.Stages.Screening;

/// <summary>The counts of one source and region that the pipeline file accepts or excludes by hand.</summary>
internal sealed class CountChoices(DataSettings settings, string source, string? region)
{
    private readonly List<CountChoice> _accepted = [.. settings.Screening.Accept.Where(choice => choice.Concerns(source, region))];
    private readonly List<CountChoice> _excluded = [.. settings.Screening.Exclude.Where(choice => choice.Concerns(source, region))];

    /// <param name="group">The group's name; null for the period as a whole.</param>
    public bool Accepts(DateOnly periodEnd, string? group) =>
        _accepted.Exists(choice => choice.Covers(periodEnd) && (choice.Group is null || choice.Group == group));

    /// <summary>The table without the excluded counts. A date beyond it is passed over, as a backtest's releases must.</summary>
    /// <param name="notes">Gains a sentence for each exclusion.</param>
    /// <exception cref="PipelineException">A choice that is meant for this source names no count of it.</exception>
    public CountTable Exclude(CountTable counts, List<string> notes)
    {
        var groups = counts.Groups.Select(group => group.Name).ToList();
        foreach (var choice in _accepted.Concat(_excluded).Where(IsMeantForThisSource))
        {
            RequireCount(choice, counts, groups);
        }

        foreach (var choice in _excluded.Where(choice => counts.Periods.Any(period => choice.Covers(period.End))))
        {
            int? group = choice.Group is null ? null : groups.IndexOf(choice.Group);
            if (group is not < 0)
            {
                var whose = choice.Group is null ? "" : $" of {choice.Group}";
                notes.Add($"'screening.exclude' left out '{source}'{whose} {FindingWriter.Dates(counts, choice.First, choice.Last)}.");
                counts = counts.Without(choice.First, choice.Last, group);
            }
        }

        return counts;
    }

    /// <summary>A choice that names no source may be meant for any of several, and need not suit them all.</summary>
    private bool IsMeantForThisSource(CountChoice choice) =>
        choice.Source == source || (settings.Observations is [var only] && only.Source == source);

    private void RequireCount(CountChoice choice, CountTable counts, List<string> groups)
    {
        if (choice.Group is { } group && !groups.Contains(group))
        {
            throw new PipelineException(choice.Position, $"'{source}' has no group '{group}'. {Spelling.Suggest(group, groups)}");
        }

        var next = counts.Periods.FirstOrDefault(period => period.End >= choice.First)?.End;
        if (choice.First > counts.Periods[0].End && next > choice.Last)
        {
            throw new PipelineException(
                choice.Position,
                $"no period of '{source}' ends on {counts.Text(choice.First)}. Give a last day, such as {counts.Text(next.Value)}.");
        }
    }
}
