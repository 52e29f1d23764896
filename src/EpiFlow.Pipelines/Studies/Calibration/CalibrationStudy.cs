using EpiFlow.Inference.Calibration;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Pipelines.Studies.Simulations;
using EpiFlow.Reports.Csv;

namespace EpiFlow.Pipelines.Studies.Calibration;

/// <summary>Tests a pipeline's inference on epidemics drawn from its own model. It uses no observed file, checkpoint or run.</summary>
internal sealed class CalibrationStudy
{
    private readonly Workspace _workspace;

    /// <exception cref="PipelineException">The pipeline does not describe an experiment.</exception>
    public CalibrationStudy(Workspace workspace)
    {
        var pipeline = workspace.Pipeline;
        var stages = workspace.Pipeline.Stages;
        var periods = pipeline.Data.Window.Periods ?? throw pipeline.Root["window"]["periods"].Expected("how many periods to fit");
        var study = new SyntheticStudy(workspace, periods, asFiled: false);
        _workspace = workspace;
        Variant = study.Model.Name;
        Design = new(study.Model.Definition, study.Data.Fitted.Series)
        {
            Given = study.GivenValues(),
            Method = pipeline.Simulate.Method,
            Fit = stages.Fit,
            Sample = stages.Sample,
            Forecast = stages.Forecast,
        };
    }

    public string Variant { get; }

    public CalibrationDesign Design { get; }

    public string Folder => Path.Combine(_workspace.Output, "calibration");

    /// <summary>Runs every epidemic in memory, and only then replaces <see cref="Folder"/>.</summary>
    public CalibrationSummary Run(int epidemics, Action<double, string> report, Action<string> note)
    {
        var execution = _workspace.ExecutionOf($"calibrate {Variant}") with { Report = report };
        var summary = new CalibrationSummary(Calibrator.Run(Design, epidemics, execution));
        using var folderLock = _workspace.AcquireLock(note);
        try
        {
            Write(summary, Folder);
            return summary;
        }
        catch (BusyFileException busy)
        {
            // There is no checkpoint, so a table left open in Excel would otherwise cost the whole study.
            var beside = $"{Folder}-new";
            Write(summary, beside);
            throw new BusyFileException($"{busy.Message} The new tables are in {beside}.", busy);
        }
    }

    private void Write(CalibrationSummary summary, string folder) => AtomicFolder.Replace(folder, draft =>
    {
        foreach (var (name, table) in CalibrationFiles.Of(summary, Design.Given))
        {
            CsvFile.Write(Path.Combine(draft, name), table);
        }
    });
}
