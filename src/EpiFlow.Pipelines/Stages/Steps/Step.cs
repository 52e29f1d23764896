using EpiFlow.Inference;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Pipelines.Storage.Checkpoints;

namespace EpiFlow.Pipelines.Stages.Steps;

/// <summary>A unit of work with a checkpoint: what it depends on, and how to compute it.</summary>
internal abstract class Step(StepName name, Workspace workspace)
{
    public StepName Name { get; } = name with { Region = workspace.Region };

    /// <summary>Raised when the results that earlier releases stored are wrong or unreadable, so that those go stale.</summary>
    public required int Version { get; init; }

    /// <summary>The steps whose whole results it depends on.</summary>
    public IReadOnlyList<Step> Needs { get; init; } = [];

    /// <summary>Adds all else that it depends on.</summary>
    public required Action<Dependencies> DependsOn { get; init; }

    /// <summary>Its result, once loaded or computed.</summary>
    public Checkpoint? Checkpoint { get; private set; }

    public bool WasComputed { get; private set; }

    /// <summary>
    /// What later steps depend on. The data stages' results are all that they pass on; a variant's later stages also use its model,
    /// for which the key stands.
    /// </summary>
    public string? Fingerprint => Name.Variant is null || Checkpoint is null
        ? Checkpoint?.ResultHash
        : StoredJson.Hash(StoredJson.Bytes(Checkpoint.Header.Key + Checkpoint.ResultHash));

    public IEnumerable<string> Warnings =>
        Checkpoint?.Header.Warnings.Select(warning => Name.Variant is null ? warning : $"{Name.Variant}: {warning}") ?? [];

    protected CheckpointStore Store { get; } = new(Path.Combine(workspace.OwnCheckpoints, name.StageName, name.Variant ?? ""));

    private Dependencies? Known { get; set; }

    /// <summary>Loads the checkpoint if it is fresh, and otherwise says why it is not. The steps that it needs come first.</summary>
    public StepStatus Load()
    {
        var dependencies = Dependencies();
        var waiting = Needs.Where(need => need.Checkpoint is null).Select(need => $"{need.Name.StageName} must run first").ToList();
        if (waiting.Count == 0 && (Checkpoint = Store.Load(dependencies.Key)) is not null)
        {
            return new(Name, Freshness.Fresh, []);
        }

        if (Store.Has(dependencies.Key))
        {
            return new(Name, Freshness.Stale, ["its checkpoint is damaged"]);
        }

        var changes = Store.Headers().Select(header => dependencies.ChangesSince(header.DependsOn)).MinBy(each => each.Count);
        string[] interrupted = Store.HasPartial(dependencies.Key) ? ["it was interrupted, and resumes from its last save"] : [];
        return changes is null
            ? new(Name, Freshness.Missing, interrupted.Length > 0 ? interrupted : ["it has not run yet"])
            : new(Name, Freshness.Stale, [.. changes, .. waiting.Take(1), .. interrupted]);
    }

    /// <summary>Gets the result while storing nothing, and says how its checkpoint stands.</summary>
    public StepStatus Preview()
    {
        var status = Load();
        if (Checkpoint is null)
        {
            Compute(workspace.ExecutionOf(Name.ToString()));
        }

        return status;
    }

    /// <summary>Computes the result without storing it.</summary>
    public void Compute(Execution execution)
    {
        var dependencies = Known ?? Dependencies();
        var started = workspace.Time.GetTimestamp();
        Checkpoint = Compute(execution, dependencies.Key, () => new(
            dependencies.Key, dependencies.Values, workspace.Time.GetUtcNow(), workspace.Time.GetElapsedTime(started).TotalSeconds)
        {
            Experiment = workspace.Pipeline.Overrides.IsExperiment,
        });
        WasComputed = true;
    }

    public void Save() => Store.Save(Checkpoint!);

    public string MarkUsed() => Store.MarkUsed(Checkpoint!.Header.Key, workspace.Time.GetUtcNow());

    protected abstract Checkpoint Compute(Execution execution, string key, Func<CheckpointHeader> header);

    /// <summary>Within one region and variant, the stage says which step is meant.</summary>
    private string NameOf(Step need) => need.Name with { Stage = Name.Stage } == Name ? need.Name.StageName : need.Name.ToString();

    private Dependencies Dependencies()
    {
        Known = new Dependencies().Add($"the version of {Name.StageName}", $"{Version}");
        DependsOn(Known);
        return Needs.Aggregate(Known, (all, need) => all.AddHash($"the result of {NameOf(need)}", need.Fingerprint));
    }
}

/// <summary>A step whose result is a <typeparamref name="T"/>.</summary>
internal sealed class Step<T>(StepName name, Workspace workspace) : Step(name, workspace)
    where T : class
{
    private readonly TimeProvider _time = workspace.Time;
    private (Checkpoint From, T Value)? _read;

    public required Func<Execution, PartialResults, T> Run { get; init; }

    public Func<T, IEnumerable<string>> WarningsOf { get; init; } = _ => [];

    public Func<T, bool> HasConverged { get; init; } = _ => true;

    /// <summary>Always read from the checkpoint, so that a run which computed it and one which reused it see the same.</summary>
    public T Result
    {
        get
        {
            var checkpoint = Checkpoint ?? throw new InvalidOperationException($"{Name} has no result yet.");
            _read = _read?.From == checkpoint ? _read : (checkpoint, checkpoint.Read<T>());
            return _read.Value.Value;
        }
    }

    protected override Checkpoint Compute(Execution execution, string key, Func<CheckpointHeader> header)
    {
        var result = Run(execution, new PartialResults(Store, key, header, _time));
        return new(header() with { Converged = HasConverged(result), Warnings = [.. WarningsOf(result)] }, StoredJson.Bytes(result));
    }
}
