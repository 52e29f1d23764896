using System.CommandLine;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Cli.Commands;

internal sealed class LikelihoodCommand : PipelineCommand
{
    private readonly Option<string> _parameters = new("--parameters")
    {
        HelpName = "FILE",
        Description = "A CSV file with a column for each parameter. Other columns are ignored.",
        Required = true,
    };

    public LikelihoodCommand(Session session)
        : base(
            session,
            "likelihood",
            "Prints the log-likelihood and log prior at each row of parameter values.",
            "epiflow likelihood demo --variant step --parameters output/demo/latest/draws-step.csv")
    {
        Add(_parameters);
        DescribeSoleVariant();
    }

    protected override int Execute(ParseResult parsed, Workspace workspace)
    {
        workspace.Pipeline.RequireOnePlaceAndModel(Name);
        var rows = PointLikelihoods.Evaluate(workspace, PathGiven(parsed, _parameters)!, Session.Warn);
        Session.Output.Write("log_likelihood,log_prior\n");
        foreach (var (logLikelihood, logPrior) in rows)
        {
            Session.Output.Write(FormattableString.Invariant($"{logLikelihood},{logPrior}\n"));
        }

        return ExitCode.Done;
    }
}
