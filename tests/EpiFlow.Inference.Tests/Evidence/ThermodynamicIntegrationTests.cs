using EpiFlow.Inference.Evidence;
using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Posteriors;

namespace EpiFlow.Inference.Tests.Evidence;

public sealed class ThermodynamicIntegrationTests
{
    [Fact]
    public void It_reaches_the_reference_evidence_of_the_study()
    {
        var folder = Repository.Shared("reference/england-wales");
        var reference = Study.Table(folder, "summary.csv").Single(row => row["variant"] == "prem-step");
        var study = new Study(folder, "prem-step", 7);
        var execution = new Execution(Seed: 1, Threads: 2);
        var problem = new Problem(study.Model, study.Series);
        var posterior = problem.Posterior(Fitter.Fit(problem, new() { Starts = 1 }, execution));

        var evidence = new ThermodynamicIntegration(posterior, execution).Estimate();

        Assert.Equal(Study.Number(reference["log_evidence"]), evidence.Value, 0.35);
        Assert.InRange(evidence.StdError!.Value, 0.01, 0.2);
        Assert.Empty(evidence.Warnings);
    }
}
