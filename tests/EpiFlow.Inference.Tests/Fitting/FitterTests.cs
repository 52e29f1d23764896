using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Models;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Priors;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Tests.Fitting;

public class FitterTests
{
    private static readonly Example Seird = Example.Seird(1e5, cohorts: 2, periods: 6).WithSimulatedData(1);

    [Theory]
    [InlineData(1e4)]
    [InlineData(1e6)]
    [InlineData(1e8)]
    public void The_mode_lies_near_the_truth_and_is_at_least_as_probable(double population)
    {
        var example = Example.Seird(population, periods: 15).WithSimulatedData(4);
        var (problem, fit) = Fit(example);
        var atTruth = problem.Posterior(fit).CreateLikelihood()(example.Truth) + problem.Parameters.LogPrior(example.Truth);
        Assert.True(fit.ReachedMode);
        Assert.InRange(fit.LogLikelihood + fit.LogPrior - atTruth, 0, 8);
        Assert.InRange(fit.IntegrationError, 0, 0.01);
    }

    [Fact]
    public void The_Fisher_information_and_the_Hessian_match_the_dense_formulas()
    {
        var (problem, fit) = Fit(Seird, new() { Tolerance = 1e-5 });
        var measured = problem.Posterior(fit).MeasureHessian(new(Seed: 1, Threads: 2));
        var inverse = At().Covariance.Inverse();
        var slopes = Enumerable.Range(0, 3).Select(a => (
            Mean: (At((a, 1)).Mean - At((a, -1)).Mean) / (2 * Step(a)),
            Covariance: inverse * (At((a, 1)).Covariance - At((a, -1)).Covariance) / (2 * Step(a)))).ToList();
        foreach (var (a, b) in from a in Enumerable.Range(0, 3) from b in Enumerable.Range(0, a + 1) select (a, b))
        {
            var fisher = (slopes[a].Mean * inverse * slopes[b].Mean) + ((slopes[a].Covariance * slopes[b].Covariance).Trace() / 2);
            var hessian = (Cost((a, 1), (b, 1)) - Cost((a, 1), (b, -1)) - Cost((a, -1), (b, 1)) + Cost((a, -1), (b, -1)))
                / (4 * Step(a) * Step(b));
            Assert.Equal(1, fit.Fisher[a][b] / fisher, 1e-4);
            Assert.Equal(1, measured[a][b] / hessian, 2e-3);
        }

        Assert.Equal(Math.Sqrt(At().Covariance.Diagonal()[^1]), fit.Fitted[^1].Sd, 1e-3);

        double Step(int a) => 1e-4 * fit.Map[a];

        double[] Point((int Index, int Sign)[] moves) =>
            [.. fit.Map.Select((value, k) => value + moves.Where(m => m.Index == k).Sum(m => m.Sign * Step(k)))];

        DenseLikelihood At(params (int, int)[] moves) => (Seird with { Truth = Point(moves) }).Dense(0.25);

        double Cost(params (int, int)[] moves) => -At(moves).LogLikelihood - problem.Parameters.LogPrior(Point(moves));
    }

    [Fact]
    public void A_mode_beyond_a_bound_is_found_on_it()
    {
        ParameterDefinition capped = new("beta", new(PriorFamily.Uniform, 0, 0, 0.1, 0.35));
        var (_, fit) = Fit(Seird with { Model = Seird.Model with { Parameters = [capped, .. Seird.Model.Parameters.Skip(1)] } });
        Assert.True(fit.ReachedMode);
        Assert.Equal(0.35, fit.Map[0], 1e-5);
    }

    [Fact]
    public void Both_methods_find_the_same_mode_on_any_number_of_threads()
    {
        var local = Fit(Seird).Fit;
        var evolved = Fit(Seird, new() { Method = FitMethod.Cmaes }).Fit;
        Assert.Equal(local.LogLikelihood + local.LogPrior, evolved.LogLikelihood + evolved.LogPrior, 0.01);
        Assert.Equal(local.Fisher, Fitter.Fit(new(Seird.Model, Seird.Series), new(), new(Seed: 1, Threads: 3)).Fisher);
    }

    [Fact]
    public void A_model_with_no_growing_mode_anywhere_is_refused_with_the_reason()
    {
        var model = Seird.Model with
        {
            Transitions = [.. Seird.Model.Transitions, new Progression("I", "R", 8)],
            Initial = new("S") { Mode = new("seed * total(N)", ["E", "I"]), Position = "m.yaml:9" },
        };
        var message = Assert.Throws<ModelException>(() => Fit(Seird with { Model = model })).Message;
        Assert.StartsWith("m.yaml:9: at the priors' medians", message);
        Assert.Contains("no growing mode", message);
    }

    [Fact]
    public void Few_infectious_people_and_data_far_from_the_fit_draw_warnings()
    {
        Assert.Empty(Fit(Seird).Fit.Warnings);
        Assert.Contains(Fit(Example.Seird(1000).WithSimulatedData(1)).Fit.Warnings, warning => warning.Contains("infectious on day"));
        var deaths = Seird.Series[0];
        var spoiled = deaths with { Values = [.. deaths.Values.Select((period, p) => p == 3 ? [period[0], period[1] + 300] : period)] };
        Assert.Contains(Fit(Seird with { Series = [spoiled] }).Fit.Warnings, warning => warning.Contains("deaths for c1 on day 8"));
    }

    [Theory]
    [MemberData(nameof(Study.Cases), MemberType = typeof(Study))]
    public void A_table_of_likelihoods_meets_the_reference_tolerances(string variant, int periods)
    {
        var study = new Study(Repository.Shared("reference/england-wales"), variant, periods);
        var points = study.Points;
        var values = LikelihoodTable.Evaluate(new(study.Model, study.Series), [.. points.Select(point => point.Values)], new(), new(1));
        Assert.All(points.Zip(values), pair =>
            Assert.Equal(pair.First.LogLikelihood, pair.Second, pair.First.Kind == "prior draw" ? -0.1 * pair.First.LogLikelihood : 0.02));
    }

    [Fact]
    public void A_table_shortens_the_steps_for_a_point_with_much_faster_rates()
    {
        double[] fast = [9, 6, 0.01];
        var values = LikelihoodTable.Evaluate(new(Seird.Model, Seird.Series), [Seird.Truth, fast, [-1, 1, 1]], new(), new(1));
        Assert.Equal(1, values[1] / (Seird with { Truth = fast }).Dense(0.02).LogLikelihood, 0.01);
        Assert.Equal(double.NegativeInfinity, values[2]);
    }

    [Fact]
    public void Evolution_reaches_the_reference_mode_of_the_study()
    {
        var study = new Study(Repository.Shared("reference/england-wales"), "prem-step", 7);
        var problem = new Problem(study.Model, study.Series);
        var execution = new Execution(Seed: 1, Threads: 2);
        var fit = Fitter.Fit(problem, new() { Method = FitMethod.Cmaes }, execution);
        Assert.Equal(study.Points[0].LogLikelihood + study.Points[0].LogPrior, fit.LogLikelihood + fit.LogPrior, 0.05);
        Assert.NotNull(Matrix<double>.Build.DenseOfRowArrays(problem.Posterior(fit).MeasureHessian(execution)).Cholesky());
    }

    private static (Problem Problem, FitResult Fit) Fit(Example example, FitOptions? options = null)
    {
        var problem = new Problem(example.Model, example.Series);
        return (problem, Fitter.Fit(problem, options ?? new(), new(Seed: 1)));
    }
}
