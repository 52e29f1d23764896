using EpiFlow.Models.Definition;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Randomness;
using EpiFlow.Models.Simulation;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Models.Tests.Simulation;

public class ConditionalPathsTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void Paths_reproduce_exact_data_and_match_dense_Gaussian_conditioning(ulong seed)
    {
        var example = new RandomExample(seed, 2).Draw();
        var (model, dense, random) = (example.Compile(), example.Dense(), new RandomStream(seed));
        var paths = new ConditionalPaths(model, new(0.5, 2), lastDay: 8);
        Assert.Null(paths.Prepare(example.Truth));
        var cells = (from stop in Enumerable.Range(0, paths.WindowStops)
                     from name in model.Definition.Classes.Index().Where(c => c.Item is "S" or "E" or "I" or "R")
                     from cohort in Enumerable.Range(0, 2)
                     select (Stop: stop, Here: (name.Index * model.Width) + cohort,
                         There: dense.Index(paths.Path.Stops[stop].Day, name.Item, cohort))).ToList();
        var draws = new List<double[]>();
        while (draws.Count < 2000)
        {
            paths.Draw(random);
            draws.Add([.. cells.Select(cell => paths.StateAt(cell.Stop)[cell.Here])]);
            Assert.All(paths.Measurements.Batches.Where(batch => paths.Measurements.ObservationModels[batch.Series].IsExact), batch =>
                Assert.All(batch.Cells.Index(), row =>
                Assert.Equal(paths.Measurements.Data[batch.First + row.Index],
                    paths.Measurements.Apply(row.Item, paths.StateAt(batch.Stop)), 1e-7)));
        }

        var pick = Matrix<double>.Build.Dense(cells.Count, dense.StateMean.Count, (k, index) => index == cells[k].There ? 1 : 0);
        var withData = pick * dense.StateCovariance * dense.Filter.Transpose();
        var gain = withData * dense.Covariance.Inverse();
        Moments.AssertMatch(
            draws, (pick * dense.StateMean) + (gain * (dense.Data - dense.Mean)),
                (pick * dense.StateCovariance * pick.Transpose()) - (gain * withData.Transpose()));
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 1)]
    [InlineData(3, 2)]
    [InlineData(4, 1)]
    public void Under_restart_paths_match_the_dense_smoother_from_day_0_on(ulong seed, int cohorts)
    {
        var example = new CoupledExample(seed, cohorts, LikelihoodKind.Restart).Draw();
        var model = example.Compile();
        var dense = example.Dense(0.25);
        var paths = new ConditionalPaths(model, new Resolution(0.5, 2), lastDay: 8);
        Assert.Null(paths.Prepare(example.Truth));
        var slots = model.Definition.Classes.Index().Where(each => each.Item is "S" or "E" or "I").ToList();
        slots.AddRange(model.FirstCounter > model.Classes ? [(model.Classes, "mood")] : []);
        var cells = (from stop in Enumerable.Range(-1, paths.WindowStops + 1)
                     from slot in slots
                     let day = stop < 0 ? 0 : paths.Path.Stops[stop].Day
                     select (Stop: stop, Here: slot.Index * model.Width, There: dense.Index(day, slot.Item, 0))).ToList();
        var random = new RandomStream(seed);
        var draws = new List<double[]>();
        while (draws.Count < 1000)
        {
            paths.Draw(random);
            draws.Add([.. cells.Select(cell => paths.StateAt(cell.Stop)[cell.Here])]);
        }

        var pick = Matrix<double>.Build.Dense(cells.Count, dense.StateMean.Count, (k, index) => index == cells[k].There ? 1 : 0);
        Moments.AssertMatch(draws, pick * dense.StateMean, pick * dense.StateCovariance * pick.Transpose());
    }
}
