using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Pipelines.Sources.Downloads;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Scheduling.Logging;
using Microsoft.Extensions.Logging;

namespace EpiFlow.Scheduling.Work;

/// <summary>Does a job's work, reading the pipeline file afresh. Only a cancellation escapes, so no pipeline stops another.</summary>
internal sealed class Worker(NodeSettings node, ILogger log)
{
    private readonly LogListener _listener = new(log, node.Time);

    /// <returns>Why a source could not be downloaded; null if all were.</returns>
    public Task<string?> Fetch(ScheduledTask task, CancellationToken cancellation) =>
        Try(task, Download, error => Verdicts.Of(error).Message, cancellation);

    /// <summary>An error leaves nothing to hand out, and is met again and reported by <see cref="Finish"/>.</summary>
    public Task<IReadOnlyList<Part>> Divide(ScheduledTask task, CancellationToken cancellation) =>
        Try(task, workspace => WorkOf(task, workspace).Divide(), _ => [], cancellation);

    /// <summary>A part that fails is tried once more by <see cref="Finish"/>, which decides the run's outcome.</summary>
    public async Task Compute(ScheduledTask task, Part part, CancellationToken cancellation)
    {
        if (await Try(task, Attempt, error => Verdicts.Of(error).Message, cancellation) is { } problem)
        {
            log.Warning(problem);
        }

        string? Attempt(Workspace workspace)
        {
            WorkOf(task, workspace).Compute(part);
            return null;
        }
    }

    public async Task<Verdict> Finish(ScheduledTask task, Attempt attempt, CancellationToken cancellation)
    {
        var verdict = await Try(task, workspace => WorkOf(task, workspace).Finish(attempt.Started), Verdicts.Of, cancellation);
        var consequence = verdict.Succeeded ? "The files at hand were used." : verdict.Message;
        return attempt.FetchProblem is null || attempt.FetchProblem == verdict.Message
            ? verdict
            : new Verdict(Outcome.Failed, verdict.Run, $"{attempt.FetchProblem} {consequence}");
    }

    private string? Download(Workspace workspace) =>
        new Fetcher(workspace.FetchScope).Fetch(_listener).Failures is [_, ..] failures ? string.Join(' ', failures) : null;

    private IDivisibleWork WorkOf(ScheduledTask task, Workspace workspace) =>
        task.Command == TaskKind.Run ? new RunWork(workspace, _listener) : new BacktestWork(workspace, _listener);

    /// <summary>The work has its own thread, which leaves the pool free for Quartz to tell the cluster that this node lives.</summary>
    private async Task<T> Try<T>(ScheduledTask task, Func<Workspace, T> work, Func<Exception, T> failed, CancellationToken cancellation)
    {
        try
        {
            return await Task.Factory.StartNew(
                () => work(Open(task, cancellation)), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        catch (Exception error)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!Faults.IsForeseen(error))
            {
                log.Fault(error);
            }

            return failed(error);
        }
    }

    private Workspace Open(ScheduledTask task, CancellationToken cancellation)
    {
        var file = PipelineFile.Find(task.Pipeline, node.PipelinesFolder);
        var output = Path.Combine(node.OutputFolder, task.Name);
        return new(Pipeline.Load(file, new()), task.Input ?? file.DefaultInput(node.InputFolder, output), output)
        {
            Threads = node.Threads,
            Time = node.Time,
            Cancellation = cancellation,
        };
    }
}
