using System.CommandLine;
using EpiFlow.Cli.Display;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Studies.Simulations;

namespace EpiFlow.Cli.Commands;

internal sealed class SimulateCommand : PipelineCommand
{
    private readonly Option<string> _parameters =
        Valued("--parameters", "FILE", "A CSV file with one row of values, in place of the pipeline's simulate.parameters.");

    private readonly Option<string> _runs =
        Valued("--runs", "N", "How many epidemics to draw. The first gives the input files. Default: 1.");

    private readonly Option<bool> _prior = new("--prior") { Description = "Draws each epidemic's parameters from their priors." };

    public SimulateCommand(Session session)
        : base(
            session,
            "simulate",
            "Draws stochastic epidemics from a model, and writes input files that the pipeline reads back.",
            "epiflow simulate demo",
            "epiflow simulate demo --variant step --seed 7 --runs 20",
            "epiflow simulate demo --prior --runs 200")
    {
        AddOptions(_parameters, _prior, _runs);
        DescribeSoleVariant();
    }

    protected override int Execute(ParseResult parsed, Workspace workspace)
    {
        workspace.Pipeline.RequireOnePlaceAndModel(Name);
        var runs = Given(parsed, _runs).Integer(1, min: 1, max: 10_000);
        var fromPrior = parsed.GetValue(_prior);
        if (fromPrior && Given(parsed, _parameters) is { Exists: true } file)
        {
            throw file.Error("--prior draws the values that this file would give. Leave one of the two out.");
        }

        var simulation = new Simulation(workspace);
        var folder = simulation.Write(PathGiven(parsed, _parameters), fromPrior, runs, Session.Warn);
        Session.Output.WriteLine($"Drew {(runs == 1 ? "an epidemic" : $"{runs} epidemics")} from the variant {simulation.Variant}.");
        Session.Output.WritePath("Trajectories", folder, Simulation.Trajectories);
        Session.Output.WritePath("Observed series", folder, Simulation.Series);
        Session.Output.WritePath("Synthetic input", folder, Simulation.Input);
        return ExitCode.Done;
    }
}
