using EpiFlow.Inference.Fitting;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Modelling;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Runs.Running;

/// <summary>A variant's likelihood and prior at parameter values of the user's choosing. It needs no fit, and stores nothing.</summary>
internal static class PointLikelihoods
{
    public static IReadOnlyList<(double LogLikelihood, double LogPrior)> Evaluate(Workspace workspace, string path, Action<string> warn)
    {
        var variant = workspace.Pipeline.SoleVariant();
        var data = new DataSteps(workspace);
        data.Preview();
        data.All.SelectMany(step => step.Warnings).ToList().ForEach(warn);
        var problem = new VariantSteps(workspace, variant, data.Observe.Result).Problem;
        var points = ParameterFile.Read(path, problem.Parameters.Names, workspace.Cancellation);
        var logLikelihoods = LikelihoodTable.Evaluate(problem, points, workspace.Pipeline.Stages.Fit, workspace.ExecutionOf("likelihood"));
        return [.. logLikelihoods.Zip(points, (logLikelihood, point) => (logLikelihood, problem.Parameters.LogPrior(point)))];
    }
}
