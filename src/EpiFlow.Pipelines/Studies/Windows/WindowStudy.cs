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
        List<WindowRun> windows = [.. lengths.OrderDescending().Select(periods => RunWindow(periods, lengths.Max())).Reverse()];
        using var folderLock = workspace.AcquireLock(listener.Note);
        AtomicFolder.Replace(Folder, draft =>
        {
            CsvFile.Write(Path.Combine(draft, TableFile), WindowTable.Of(windows));
            WorkbookWriter.Write(WindowWorkbook.Of(windows, workspace.Time.GetUtcNow()), Path.Combine(draft, PublishedFiles.Workbook));
        });
        return windows;
    }

    /// <summary>A short window forecasts at least to the end of the longest, so that all describe the same dates.</summary>
    private WindowRun RunWindow(int periods, int longest)
    {
        listener.Note($"Window of {periods}:");
        var pipeline = workspace.Pipeline.With($"window.periods={periods}");
        if (periods + pipeline.Stages.Forecast.Periods < longest)
        {
            pipeline = pipeline.With($"forecast.periods={longest - periods}");
        }

        var outcome = new PipelineRun(workspace with { Pipeline = pipeline, LeavesCurrentRun = true }, new(), listener).Run();
        return new(periods, ReportWriter.Describe(outcome.Published!.Result()));
    }
}
