using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Stages.Regions;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Runs.History;

/// <summary>Something about a published run that needs a person, although the run succeeded.</summary>
/// <param name="Key">The same for as long as the problem lasts, so that it is announced only once.</param>
internal sealed record RunProblem(string Key, string Message)
{
    private const int MaxListed = 5;

    /// <summary>The counts that were set aside, the sources that are late by now, and the regions that have no sound forecast.</summary>
    public static IReadOnlyList<RunProblem> Of(RunManifest? run, DateTimeOffset now) => run is null ? [] :
    [
        .. from finding in run.Findings
           where finding.SetAside
           select new RunProblem(
               KeyOf(StoredJson.Word(finding.Kind), finding.Source, finding.Region, Figures.Text(finding.Date)), finding.Message),
        .. from feed in run.Feeds
           where feed.IsLate(now)
           select new RunProblem(KeyOf("late", feed.Source, Figures.Text(feed.LastDate)), feed.Complaint()),
        .. from region in run.Regions ?? []
           where region.Status != RegionStatus.Ok
           let name = region.Name == region.Code ? region.Code : $"{region.Name} ({region.Code})"
           let status = StoredJson.Word(region.Status)
           select new RunProblem(KeyOf(status, region.Code), $"The region {name} has the status {status}: {region.Reason}"),
    ];

    /// <summary>
    /// The first few problems and a count of the rest, since one bad file can touch every region. Null if there are none.
    /// </summary>
    public static string? Summary(IReadOnlyList<RunProblem> problems)
    {
        var rest = problems.Count > MaxListed ? $" run.json lists {problems.Count - MaxListed} more." : "";
        return problems.Count == 0 ? null : string.Join(' ', problems.Take(MaxListed).Select(problem => problem.Message)) + rest;
    }

    private static string KeyOf(params string?[] parts) => string.Join(' ', parts.OfType<string>());
}
