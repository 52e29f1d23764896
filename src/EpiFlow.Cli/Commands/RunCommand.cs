using System.CommandLine;
using EpiFlow.Cli.Display;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Cli.Commands;

internal sealed class RunCommand : PipelineCommand
{
    private readonly Option<string> _until = Valued("--until", "STAGE", "Stops after this stage.");
    private readonly Option<string> _only = Valued("--only", "STAGE", "Reruns this stage alone.");
    private readonly Option<string> _from = Valued("--from", "STAGE", "Reruns this stage and the rest.");
    private readonly Option<bool> _force = new("--force") { Description = "Reruns every stage." };
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Checks the files, and says what would run and why." };
    private readonly Option<bool> _promote = new("--promote")
    {
        Description = "Lets an experiment (--set, --variant, --region, --as-of, --seed) become the current run.",
    };

    public RunCommand(Session session)
        : base(
            session,
            "run",
            "Runs the stages that are stale: ingest, observe, fit, sample, evidence, forecast, ensemble, publish.",
            "epiflow run demo",
            "epiflow run demo --until fit",
            "epiflow run demo --set window.periods=8 --promote")
    {
        TakeRegions();
        AddOptions(_until, _only, _from, _force, _dryRun, _promote);
    }

    protected override int Execute(ParseResult parsed, Workspace workspace)
    {
        var selection = Selection(parsed);
        var promote = parsed.GetValue(_promote);
        if (parsed.GetValue(_dryRun))
        {
            StatusReport.WritePlan(Session.Output, PipelineStatus.Of(workspace, promote), selection);
            return ExitCode.Done;
        }

        var run = new PipelineRun(workspace, selection, new ConsoleListener(Session));
        var outcome = selection.Covers(Stage.Publish) && !workspace.Pipeline.Overrides.IsExperiment
            ? new RecordedRun(workspace, Session.Warn).Run(() => run.Run(promote))
            : run.Run(promote);
        RunSummary.Write(Session.Output, workspace.Pipeline, outcome);
        if (outcome.Converged)
        {
            return ExitCode.Done;
        }

        Session.Fail($"{outcome.Shortfall} The warnings above say what to try.");
        return ExitCode.NotConverged;
    }

    private static void RefuseIf(bool isMistake, string problem)
    {
        if (isMistake)
        {
            throw new PipelineException("", problem);
        }
    }

    private StageSelection Selection(ParseResult parsed)
    {
        var until = StageOf(_until);
        var only = StageOf(_only);
        var from = StageOf(_from);
        var force = parsed.GetValue(_force);
        var hasRange = until is not null || from is not null || force;
        RefuseIf(only is not null && hasRange, "--only cannot be used with --until, --from or --force.");
        RefuseIf(from is not null && force, "--force reruns every stage, so it cannot be used with --from.");
        RefuseIf(from > until, "the stage of --from comes after that of --until.");
        RefuseIf(parsed.GetValue(_promote) && (only ?? until) < Stage.Publish, "--promote needs the run to go on to publish.");
        return new() { Until = until ?? Stage.Publish, Only = only, From = force ? Stage.Ingest : from };

        Stage? StageOf(Option<string> option) => Given(parsed, option).IfGiven()?.Choice<Stage>();
    }
}
