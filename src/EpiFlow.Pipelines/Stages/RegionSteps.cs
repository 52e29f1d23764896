using EpiFlow.Ingest;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Regions;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Stages;

/// <summary>
/// One region's steps, from its observations to its models' forecasts. They share nothing with another region's. A pipeline without
/// regions has one of these, whose <see cref="Region"/> is null. One thread uses it at a time.
/// </summary>
internal sealed class RegionSteps
{
    private readonly Workspace _workspace;
    private readonly Lazy<IngestResult> _sources;
    private readonly Dictionary<int, VariantSteps> _variants = [];

    /// <summary>The steps of a pipeline without regions.</summary>
    public RegionSteps(Workspace workspace, DataSteps data)
    {
        _workspace = workspace;
        _sources = new(() => data.Ingest.Result);
        Observe = data.Observe;
        OwnDataSteps = data.All;
    }

    public RegionSteps(Workspace workspace, Region region, RegionList regions)
    {
        _workspace = workspace with { Region = region.Code };
        _sources = new(() => regions.SourcesOf(region));
        Region = region;
        var data = workspace.Pipeline.Data;
        var own = data with { Cohorts = data.Cohorts with { Total = region.Population } };

        // The key holds this region's own numbers, and not the files' hashes, so that a revision elsewhere leaves it fresh.
        Observe = new Step<ObserveResult>(new StepName(Stage.Observe), _workspace)
        {
            Version = ObserveStage.Version,
            DependsOn = dependencies =>
            {
                dependencies.AddAll(DataSteps.ObserveSettings(workspace.Pipeline)).AddContent("the region", region);
                foreach (var source in Sources.Sources)
                {
                    var unhashed = source with { Files = [.. source.Files.Select(file => new InputFile(file.Name, "", 0))] };
                    dependencies.AddContent($"the source {source.Name}", unhashed);
                }
            },
            Run = (_, _) => ObserveStage.Run(own, Sources, region.Code),
            WarningsOf = result => result.Warnings,
        };
        OwnDataSteps = [Observe];
    }

    public Region? Region { get; }

    /// <summary>False for a region that <c>--region</c> leaves out, which is read only so that the others can learn from it.</summary>
    public bool IsChosen { get; init; } = true;

    /// <summary>The sources, cut to this region.</summary>
    public IngestResult Sources => _sources.Value;

    public Step<ObserveResult> Observe { get; }

    /// <summary>The data stages that serve this region alone.</summary>
    public IReadOnlyList<Step> OwnDataSteps { get; }

    /// <summary>The steps of each variant of a model of one's own. A mistake in any is found here, before the first is fitted.</summary>
    public IReadOnlyList<VariantSteps> Variants =>
        field ??= IsChosen ? [.. _workspace.Pipeline.Variants.Select((_, index) => Variant(index))] : [];

    /// <summary>The series as forecasters take it.</summary>
    public ObservedHistory History => field ??= ObservedHistory.Of(_workspace.Pipeline.Data, Region, Sources, Observe.Result);

    /// <summary>The fit of the ready-made model; null for a model of one's own.</summary>
    public DiseaseSteps? Disease => field ??= _workspace.Pipeline.Disease is null ? null : new DiseaseSteps(_workspace, History);

    /// <summary>The steps after <see cref="Observe"/>, which must have its result.</summary>
    public IReadOnlyList<Step> ModelSteps => Disease is { } disease ? [disease.Fit] : [.. Variants.SelectMany(variant => variant.All)];

    /// <summary>Every step that can have a result.</summary>
    public IReadOnlyList<Step> All => Failure is not null ? [] : Observe.Checkpoint is null ? [Observe] : [Observe, .. ModelSteps];

    /// <summary>Those of its own cut of the sources, and of its steps.</summary>
    public IEnumerable<string> Warnings => Failure is not null
        ? []
        : Sources.Sources.Where(source => _workspace.Pipeline.Data.Sources.Any(each => each.Name == source.Name && each.IsByRegion))
            .SelectMany(source => source.Table.Warnings).Concat(All.SelectMany(step => step.Warnings)).Distinct();

    public RegionFailure? Failure { get; private set; }

    public bool Converged => All.All(step => step.Checkpoint?.Header.Converged ?? true);

    public RegionStatus Status => Failure?.Status ?? (Converged ? RegionStatus.Ok : RegionStatus.Unconverged);

    /// <summary>The steps of one variant, which a mistake in another does not prevent.</summary>
    public VariantSteps Variant(int index) =>
        _variants.GetValueOrDefault(index) ?? (_variants[index] = new(_workspace, _workspace.Pipeline.Variants[index], Observe.Result));

    /// <summary>
    /// Does some of the region's work, unless it has failed. A fault becomes its <see cref="Failure"/>, and stops no other.
    /// </summary>
    public void Attempt(Action work)
    {
        if (Region is null)
        {
            work();
            return;
        }

        try
        {
            Failure ??= Observe.Checkpoint is null ? Obstacle(Region) : null;
            if (Failure is null)
            {
                work();
            }
        }
        catch (Exception error) when (error is not OperationCanceledException && !BusyFiles.IsRefusal(error))
        {
            Failure = new RegionFailure(RegionStatus.Failed, error);
        }
    }

    /// <summary>What shows, before any work, that the region cannot be forecast.</summary>
    private RegionFailure? Obstacle(Region region)
    {
        var pipeline = _workspace.Pipeline;
        var needed = pipeline.Data.Observations.Select(series => series.Source).Append(pipeline.Data.Cohorts.Population).OfType<string>();
        foreach (var name in needed)
        {
            var source = Sources.Sources.FirstOrDefault(each => each.Name == name);
            if (source?.Problem is { } problem)
            {
                return new(RegionStatus.Failed, new InputException(source.Position, problem));
            }

            if (!RegionalTotal.HasCounts(source))
            {
                var status = name == pipeline.Data.Cohorts.Population ? RegionStatus.NoPopulation : RegionStatus.NoData;
                var file = pipeline.Data.Sources.First(each => each.Name == name).File;
                return new(status, new InputException(source?.Position ?? file, $"the source '{name}' has no counts for {region}."));
            }
        }

        return region.Population is null && pipeline.Disease is null && pipeline.Data.Cohorts.IsWholePopulation
            ? new(RegionStatus.NoPopulation, new PipelineException(
                pipeline.Data.Regions!.Position, $"regions: {region} has no population, which the model needs. Give it one."))
            : null;
    }
}
