using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Reports;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Workbooks;

namespace EpiFlow.Pipelines.Studies.Windows;

/// <summary>Fits windows of several lengths from the same start, each as a run of its own that never becomes current.</summary>
internal sealed class WindowStudy(Workspace workspace, IRunListener listener)
{
    public const string TableFile = "windows.csv";

    public string Folder => Path.Combine(workspace.Output, "windows");

    /// <summary>Runs what is stale of each window, and replaces <see cref="Folder"/>. Returns the shortest window first.</summary>
    public IReadOnlyList<WindowRun> Run(IReadOnlyList<int> lengths)
    {
        // The longest goes first, so that data which are too short are found before any time is spent.
        var sources = workspace.OpenSources();
        var workspaces = lengths.OrderDescending()
            .ToDictionary(periods => periods, periods => WorkspaceOf(periods, lengths.Max()) with { Sources = sources });
        ComputeSideBySide(workspaces);
        List<WindowRun> windows = [.. workspaces.Select(window => Publish(window.Key, window.Value)).Reverse()];
        using var folderLock = workspace.AcquireLock(listener.Note);
        AtomicFolder.Replace(Folder, draft =>
        {
            CsvFile.Write(Path.Combine(draft, TableFile), WindowTable.Of(windows));
            WorkbookWriter.Write(WindowWorkbook.Of(windows, workspace.Time.GetUtcNow()), Path.Combine(draft, PublishedFiles.Workbook));
        });
        return windows;
    }

    /// <summary>A short window forecasts at least to the end of the longest, so that all describe the same dates.</summary>
    private Workspace WorkspaceOf(int periods, int longest)
    {
        var pipeline = workspace.Pipeline.With($"window.periods={periods}");
        if (periods + pipeline.Stages.Forecast.Periods < longest)
        {
            pipeline = pipeline.With($"forecast.periods={longest - periods}");
        }

        return workspace with { Pipeline = pipeline, LeavesCurrentRun = true };
    }

    private void ComputeSideBySide(Dictionary<int, Workspace> workspaces)
    {
        var pieces = workspaces
            .SelectMany(window => PipelineStatus.Of(window.Value).StalePieces, (window, piece) => piece with { Window = window.Key })
            .ToList();
        if (pieces.Count < 2)
        {
            // A lone piece is left to its own run, which shows each of its stages.
            return;
        }

        var step = new StepName(Stage.Forecast, $"from {Figures.Count(pieces.DistinctBy(piece => piece.Window).Count(), "window")}");
        new Spreader(workspace, listener).Run(
            new StepStatus(step, Freshness.Missing, ["it has not run with these data and settings"]),
            pieces,
            (index, progress, threads) =>
            {
                var window = workspaces[pieces[index].Window!.Value] with { Threads = threads };
                new PipelineRun(window, new StageSelection(), progress).Compute([pieces[index]]);
            });
    }

    private WindowRun Publish(int periods, Workspace window)
    {
        listener.Note($"Window of {periods}:");
        var outcome = new PipelineRun(window, new StageSelection(), listener).Run();
        return new(periods, ReportWriter.Describe(outcome.Published!.Result()));
    }
}
