using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Dynamics;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Models.Tests.Dynamics;

public class MeanPathTests
{
    private static readonly Example Seird = Example.Seird(1e6);
    private static readonly Example OnMode =
        Seird with { Model = Seird.Model with { Initial = new("S") { Mode = new("seed * N", ["E", "I"]) } } };

    [Fact]
    public void The_final_size_of_an_epidemic_obeys_the_classical_relation()
    {
        var path = Solve(Seird, 400);
        var (start, end) = (path.StateAt(-1)[0], path.StateAt(path.Stops.Length - 1)[0]);
        Assert.Equal(0.6 / 0.25 * (1 - (end / 1e6)), Math.Log(start / end), 1e-6);
    }

    [Fact]
    public void The_growing_mode_and_the_reproduction_number_are_those_of_the_textbook()
    {
        var path = Solve(OnMode, 20);
        var (exposed, infectious) = (path.StateAt(-1)[path.Model.Width], path.StateAt(-1)[2 * path.Model.Width]);
        Assert.Equal(1e4, exposed + infectious, 1e-6);
        Assert.Equal((Growth(0.6) + 0.25) / 0.35, exposed / infectious, 1e-10);
        foreach (var stop in new[] { -1, 4, 9 })
        {
            var transmission = 0.6 * path.StateAt(stop)[0] / 1e6;
            var (reproduction, growth) = new NextGeneration(path).At(stop);
            Assert.Equal(transmission / 0.25, reproduction, 1e-6);
            Assert.Equal(Growth(transmission), growth, 1e-5);
        }

        static double Growth(double beta) => (Math.Sqrt(Math.Pow(0.35 - 0.25, 2) + (4 * 0.35 * beta)) - 0.6) / 2;
    }

    [Theory]
    [InlineData(0.36)]
    [InlineData(0.9)]
    [InlineData(30)]
    public void The_growing_mode_is_found_where_stages_are_equally_long(double beta)
    {
        var path = Solve(OnMode with { Truth = [beta, 0.35, 1e-9] }, 0.1);
        Assert.Equal(Math.Sqrt(beta / 0.35), path.StateAt(-1)[path.Model.Width] / path.StateAt(-1)[2 * path.Model.Width], 1e-9);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(7)]
    [InlineData(11)]
    public void The_growth_rate_is_the_leading_eigenvalue_among_the_infected(ulong seed)
    {
        var example = new RandomExample(seed, 3).Draw();
        var dense = example.Dense();
        var state = dense.StateMean.SubVector((dense.Days.Count - 1) * dense.Dynamics.Size, dense.Dynamics.Size);
        var jacobian = dense.Dynamics.At(6, state).Jacobian;
        int[] infected = [.. from name in example.Model.Classes.Intersect(["E", "I", "J"]) from i in Enumerable.Range(0, 3)
            select dense.Dynamics.Index(name, i)];
        var among = Matrix<double>.Build.Dense(infected.Length, infected.Length, (a, b) => jacobian[infected[a], infected[b]]);
        var path = Solve(example, 6);
        Assert.Equal(among.Evd().EigenValues.Max(value => value.Real), new NextGeneration(path).At(path.Stops.Length - 1).Growth, 1e-4);
    }

    [Theory]
    [InlineData(0.2, 0.25, 0.01, "no growing mode")]
    [InlineData(0.6, 0.25, 0.9, "leaves 'S' negative")]
    [InlineData(0.6, -0.1, 0.01, "the rate from I to R, '0.8 * gamma', is negative")]
    public void Impossible_parameters_give_their_reason(double beta, double gamma, double seed, string problem) =>
        Assert.Contains(problem, new MeanPath(OnMode.Compile(), new(20, 1, 2)).Solve([beta, gamma, seed])!.Problem);

    [Fact]
    public void A_rate_that_turns_negative_later_is_noticed()
    {
        var model = Seird.Model with { Transitions = [.. Seird.Model.Transitions, new Progression("R", "S", "0.1 - t / 100")] };
        Assert.Contains("is negative", new MeanPath(new(model, Seird.Series), new(20, 1, 2)).Solve(Seird.Truth)!.Problem);
    }

    [Fact]
    public void The_study_follows_the_reference_path()
    {
        var folder = Repository.Shared("reference/england-wales");
        var study = new Study(folder, "fumanelli-step", 7);
        var model = new CompiledModel(study.Model, study.Series);
        var path = new MeanPath(model, new(49, 1.75, 2));
        Assert.Null(path.Solve(study.Points[0].Values));
        foreach (var (index, row) in Study.Table(folder, "mean-path.csv").Index())
        {
            foreach (var (slot, name) in model.Definition.Classes.Index().Where(c => row.ContainsKey(c.Item)))
            {
                Assert.Equal(Study.Number(row[name]), path.StateAt((index / 16) - 1)[(slot * model.Width) + (index % 16)],
                    1e-3 * Study.Number(row[name]));
            }
        }
    }

    private static MeanPath Solve(Example example, double days)
    {
        var path = new MeanPath(example.Compile(), new(days, 0.25, 2));
        Assert.Null(path.Solve(example.Truth));
        return path;
    }
}
