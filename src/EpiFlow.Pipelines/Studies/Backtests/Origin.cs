using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Reports.Backtests;

namespace EpiFlow.Pipelines.Studies.Backtests;

/// <summary>The pipeline as it would have run on one past release. It has a folder of its own, so it can run anywhere.</summary>
internal sealed class Origin(Workspace newest, Release release, string folder)
{
    private const int FailuresFormat = 1;

    private readonly Workspace _workspace = newest with
    {
        Pipeline = newest.Pipeline with { Overrides = newest.Pipeline.Overrides with { AsOf = release.LastDate } },
        Output = Path.Combine(folder, Figures.Text(release.LastDate)),
    };

    public DateOnly AsOf => release.LastDate;

    private Pipeline Pipeline => _workspace.Pipeline;

    /// <summary>The evidence only weighs variants against each other.</summary>
    private StageSelection Stages => new() { Until = Stage.Forecast, SkipsEvidence = Pipeline.Variants.Count == 1 };

    private string FailuresPath => Path.Combine(_workspace.Output, "failures.json");

    /// <summary>Computes what is stale. A variant that cannot be fitted is recorded for <see cref="Read()"/>, and the rest go on.</summary>
    public void Run(IRunListener listener, int threads)
    {
        Dictionary<string, string> failures = [];
        foreach (var variant in Pipeline.Variants)
        {
            try
            {
                var alone = _workspace with { Pipeline = Pipeline with { Variants = [variant] }, Threads = threads };
                new PipelineRun(alone, Stages, listener).Run();
            }
            catch (Exception error) when (error is not OperationCanceledException && !BusyFiles.IsRefusal(error))
            {
                failures[variant.Name] = Faults.IsMistake(error) ? error.Message : $"Unexpected {error.GetType().Name}: {error.Message}";
            }
        }

        using var folderLock = _workspace.AcquireLock(listener.Note);
        StoredJson.Write(FailuresPath, new Failures(FailuresFormat, failures));
    }

    /// <summary>What the checkpoints hold for today's files and settings. It fits nothing and writes nothing.</summary>
    public OriginResult Read()
    {
        try
        {
            var data = new DataSteps(_workspace);
            data.Preview();
            return new(AsOf, data.Observe.Result, [.. Pipeline.Variants.Select(variant => Read(variant, data))]);
        }
        catch (Exception error) when (Faults.IsMistake(error))
        {
            return new(AsOf, null, [.. Pipeline.Variants.Select(variant => Without(variant, FitStatus.Failed, error.Message))]);
        }
    }

    private OriginVariant Read(Variant variant, DataSteps data)
    {
        VariantSteps steps;
        try
        {
            steps = new(_workspace, variant, data.Observe.Result);
        }
        catch (Exception error) when (Faults.IsMistake(error))
        {
            return Without(variant, FitStatus.Failed, error.Message);
        }

        var needed = steps.All.Where(step => Stages.Covers(step.Name.Stage)).ToList();
        if (needed.Exists(step => step.Load().State != Freshness.Fresh))
        {
            return StoredJson.Read<Failures>(FailuresPath, FailuresFormat)?.Variants.GetValueOrDefault(variant.Name) is { } failure
                ? Without(variant, FitStatus.Failed, failure)
                : Without(variant, FitStatus.Missing, "It has not been run with these data and settings.");
        }

        var headers = needed.Concat(data.All).Select(step => step.Checkpoint!.Header).ToList();
        var fit = new OriginFit(
            variant.Name, AsOf, release.File, steps.Converged ? FitStatus.Converged : FitStatus.Unconverged,
            headers.Sum(header => header.Seconds), string.Join(' ', headers.SelectMany(header => header.Warnings)));
        var logEvidence = Stages.SkipsEvidence ? 0 : steps.Evidence.Result.LogEvidence;
        return new(fit, steps.Forecast.Result with { Nowcast = [], Activity = [] }, logEvidence);
    }

    private OriginVariant Without(Variant variant, FitStatus status, string why) =>
        new(new(variant.Name, AsOf, release.File, status, null, why), null, 0);

    /// <summary>Why each variant failed when the origin last ran.</summary>
    private sealed record Failures(int Format, Dictionary<string, string> Variants);
}
