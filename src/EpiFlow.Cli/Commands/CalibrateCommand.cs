using System.CommandLine;
using EpiFlow.Cli.Display;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Studies.Calibration;

namespace EpiFlow.Cli.Commands;

internal sealed class CalibrateCommand : PipelineCommand
{
    private readonly Option<string> _epidemics = Valued("--epidemics", "N", "How many epidemics to draw and fit. Default: 200.");

    public CalibrateCommand(Session session)
        : base(
            session,
            "calibrate",
            "Fits epidemics drawn from the model itself, and measures the bias and how often the intervals hold the truth.",
            "epiflow calibrate sir --epidemics 50",
            "epiflow calibrate seird --set cohorts.sizes.all=10000")
    {
        AddOptions(_epidemics);
        DescribeSoleVariant();
    }

    protected override int Execute(ParseResult parsed, Workspace workspace)
    {
        workspace.Pipeline.RequireOnePlaceAndModel(Name);
        var epidemics = Given(parsed, _epidemics).Integer(200, min: 2, max: 100_000);
        var study = new CalibrationStudy(workspace);
        var summary = study.Run(epidemics, new CalibrationProgress(Session).Report, Session.Errors.WriteLine);
        if (summary.Trials.FirstOrDefault(trial => trial.Failure is not null) is { } first)
        {
            Session.Warn($"{summary.Failed} of the epidemics could not be fitted, and are left out. The first: {first.Failure!.Message}");
        }

        CalibrationReport.Write(Session.Output, study, summary);
        return ExitCode.Done;
    }
}
