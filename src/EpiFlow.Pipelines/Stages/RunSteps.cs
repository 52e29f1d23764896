using System.Runtime.ExceptionServices;
using EpiFlow.Forecasts.Results;
using EpiFlow.Pipelines.Stages.Ensembles;
using EpiFlow.Pipelines.Stages.Regions;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Stages;

/// <summary>
/// All the steps of a run before it is published. Which there are depends on the data, so <see cref="Regions"/> can be asked for
/// once the sources are ingested, and <see cref="Ensemble"/> once the regions are observed.
/// </summary>
internal sealed class RunSteps(Workspace workspace)
{
    public DataSteps Data { get; } = new(workspace);

    public bool HasRegions => workspace.Pipeline.Data.Regions is not null;

    /// <summary>Those that are chosen, and the others too where an ensemble learns from them.</summary>
    public IReadOnlyList<RegionSteps> Regions => field ??= HasRegions ? EachRegion() : [new RegionSteps(workspace, Data)];

    public IEnumerable<RegionSteps> Chosen => Regions.Where(region => region.IsChosen);

    /// <summary>Null for a pipeline that has no ensemble.</summary>
    public Step<EnsembleResult>? Ensemble => field ??= workspace.Pipeline.HasEnsembleStage ? EnsembleStep.Of(workspace, Regions) : null;

    public IEnumerable<Step> All =>
        Regions.SelectMany(region => region.All).Prepend(Data.Ingest).Concat(Ensemble is { } ensemble ? [ensemble] : []);

    /// <summary>A run over regions stands if any region does, since one region's trouble must not hold up the rest.</summary>
    public bool Converged => Chosen.Any(region => region.Status == RegionStatus.Ok);

    /// <summary>What was noticed in making the list of regions.</summary>
    public IReadOnlyList<string> RegionWarnings => HasRegions ? [.. List.Warnings, .. StrayThresholds()] : [];

    /// <summary>The sources that say how often they are due. None is late in a run as of an earlier date.</summary>
    public IReadOnlyList<Feed> Feeds => field ??=
    [
        .. from settings in workspace.Pipeline.Data.Sources
           where settings.Due is not null && workspace.Pipeline.Overrides.AsOf is null
           let source = Data.Ingest.Result.Source(settings.Name)
           where source is { LastDate: not null, Table.Dated: true }
           select new Feed(source.Name, source.Position, source.LastDate!.Value, settings.Due!.Deadline(source.LastDate.Value)),
    ];

    public IEnumerable<Feed> LateFeeds => Feeds.Where(feed => feed.IsLate(workspace.Time.GetUtcNow()));

    private RegionList List => field ??= new RegionList(workspace.Pipeline.Data, Data.Ingest.Result);

    /// <summary>Gets the data stages' results while storing nothing, and says how their checkpoints stand.</summary>
    public IReadOnlyList<StepStatus> Preview()
    {
        List<StepStatus> statuses = [Data.Ingest.Preview()];
        foreach (var region in Regions)
        {
            region.Attempt(() =>
            {
                var status = region.Observe.Preview();
                _ = region.ModelSteps;
                statuses.AddRange(region.IsChosen ? [status] : []);
            });
        }

        RequireAnyRegion();
        return statuses;
    }

    /// <summary>What stops every region is a fault of the pipeline or of its files, and is reported as that.</summary>
    public void RequireAnyRegion()
    {
        if (Chosen.All(region => region.Failure is not null))
        {
            var telling = Chosen.Select(region => region.Failure!).OrderByDescending(failure => failure.Status).First();
            ExceptionDispatchInfo.Throw(telling.Error);
        }
    }

    private IEnumerable<string> StrayThresholds() =>
        from threshold in workspace.Pipeline.Thresholds
        from code in threshold.Regions.Except(List.All.Select(region => region.Code))
        select $"The threshold '{threshold.Name}' names the region '{code}', which is not among the codes. Write it as the source does.";

    private List<RegionSteps> EachRegion()
    {
        var chosen = workspace.Pipeline.Overrides.Regions.Select(List.Find).ToHashSet();
        return
        [
            .. List.All
                .Select(region => new RegionSteps(workspace, region, List) { IsChosen = chosen.Count == 0 || chosen.Contains(region) })
                .Where(region => region.IsChosen || workspace.Pipeline.HasEnsembleStage),
        ];
    }
}
