using CsCheck;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Kernels;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Observations;

namespace EpiFlow.Models.Tests.Likelihood;

public class KalmanFilterTests
{
    private static readonly Resolution Fine = new(0.05, 2);

    [Fact]
    public void It_equals_the_dense_likelihood_on_random_models_and_filters_at_every_vector_width()
    {
        var (cases, source) = (Gen.Select(Gen.ULong, Gen.Int[1, 3]), new PCG(1, 2020));
        for (var k = 0; k < 40; k++)
        {
            var (seed, cohorts) = cases.Generate(source, null, out _);
            AssertEqualsDense(new RandomExample(seed, cohorts).Draw());
        }
    }

    [Theory]
    [InlineData(8)]
    [InlineData(9)]
    [InlineData(17)]
    public void It_equals_the_dense_likelihood_where_cohorts_fill_or_overflow_a_register(int cohorts) =>
        AssertEqualsDense(new RandomExample((ulong)cohorts, cohorts).Draw(), denseStep: 0.25, tolerance: 5e-3);

    [Fact]
    public void Observing_every_class_is_only_another_filter()
    {
        var seird = Example.Seird(1e5, cohorts: 2);
        FilterRow[] rows = [.. from name in "S E I D".Split() from i in Enumerable.Range(0, 2) select FilterRow.Sum(name + i, [name], [i])];
        var everything = new ObservedSeries(
            "all", SeriesKind.Level, rows, 0, 1, [.. Enumerable.Repeat(new double?[] { 0, 0, 0, 0, 0, 0, 0, 0 }, 5)]);
        AssertEqualsDense((seird with { Series = [everything] }).WithSimulatedData(1), denseStep: 0.05);
    }

    [Fact]
    public void Counts_per_period_and_running_totals_have_the_same_likelihood()
    {
        var counts = Example.Seird(1e5).WithSimulatedData(2);
        var deaths = counts.Series[0];
        var totals = deaths with
        {
            Kind = SeriesKind.Level,
            Values = [.. deaths.Values.Select((_, p) => new[] { deaths.Values.Take(p + 1).Sum(v => v[0]) })]
        };
        Assert.Equal(
            new KalmanFilter(counts.Compile(), Fine).LogLikelihood(counts.Truth),
            new KalmanFilter(new(counts.Model, [totals]), Fine).LogLikelihood(counts.Truth),
            1e-8);
    }

    [Fact]
    public void Colouring_undoes_whitening()
    {
        var example = new RandomExample(5, 3).Draw();
        var filter = new KalmanFilter(example.Compile(), Fine);
        filter.LogLikelihood(example.Truth);
        double[] data = [.. filter.Residuals];
        filter.Colour(data);
        Assert.All(data.Index(), datum =>
            Assert.Equal(filter.Measurements.Data[datum.Index] - filter.Measurements.Means[datum.Index], datum.Item, 1e-8));
    }

    [Fact]
    public void A_value_does_not_depend_on_the_points_evaluated_before_it()
    {
        var example = new RandomExample(6, 3).Draw();
        var filter = new KalmanFilter(example.Compile(), new(0.5, 2, SinglePrecision: true));
        var first = filter.LogLikelihood(example.Truth);
        foreach (var factor in new[] { 1.3, -1, 1e6, double.NaN, 0 })
        {
            filter.LogLikelihood([.. example.Truth.Select((value, k) => k < 4 ? value * factor : value)]);
            Assert.Equal(first, filter.LogLikelihood(example.Truth));
        }
    }

    [Fact]
    public void An_evaluation_allocates_nothing()
    {
        var example = new RandomExample(9, 9).Draw();
        var filter = new KalmanFilter(example.Compile(), new(0.5, 2, SinglePrecision: true));
        filter.LogLikelihood(example.Truth);
        var before = GC.GetAllocatedBytesForCurrentThread();
        filter.LogLikelihood(example.Truth);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void An_observation_that_others_fix_is_refused_as_singular()
    {
        var example = Example.Seird(1e5).WithSimulatedData(1);
        var filter = new KalmanFilter(
            new(example.Model, [example.Series[0], example.Series[0] with { Name = "again", Position = "p.yaml:4" }]), Fine);
        Assert.Equal(double.NegativeInfinity, filter.LogLikelihood(example.Truth));
        Assert.StartsWith(
            "p.yaml:4: here, the observation of 'again' for 'c0' on day 2 is singular", filter.Explain().Refuse("here").Message);
    }

    [Fact]
    public void A_conserved_total_is_singular_however_the_rounding_falls()
    {
        ObservedSeries everyone = new("all", SeriesKind.Level, [FilterRow.Sum("all", ["S", "E", "I", "R", "D"], [0])], 0, 2, [[1e5]]);
        var filter = new KalmanFilter(new(Example.Seird(1e5).Model, [everyone]), Fine);
        Assert.All(Enumerable.Range(1, 30), k => Assert.Equal(double.NegativeInfinity, filter.LogLikelihood([0.05 * k, 0.25, 0.01])));
    }

    [Theory]
    [MemberData(nameof(Study.Cases), MemberType = typeof(Study))]
    public void With_fine_steps_it_converges_to_the_reference_values(string variant, int periods)
    {
        var study = new Study(Repository.Shared("reference/england-wales"), variant, periods);
        var model = new CompiledModel(study.Model, study.Series);
        var filter = new KalmanFilter(model, new(0.35, 4));
        Assert.All(study.Points, point =>
        {
            Assert.Equal(point.LogPrior, model.Parameters.LogPrior(point.Values), 1e-6);
            Assert.Equal(point.LogLikelihood, filter.LogLikelihood(point.Values), point.Kind == "prior draw"
                ? -1e-3 * point.LogLikelihood
                : 5e-4);
        });
    }

    private static void AssertEqualsDense(Example example, double denseStep = 0.1, double tolerance = 2e-4)
    {
        var expected = example.Dense(denseStep).LogLikelihood;
        foreach (var width in Enum.GetValues<VectorWidth>())
        {
            Assert.Equal(expected, new KalmanFilter(example.Compile(), Fine, width: width).LogLikelihood(example.Truth), tolerance);
            var single = new KalmanFilter(example.Compile(), Fine with { SinglePrecision = true }, width: width);
            Assert.Equal(expected, single.LogLikelihood(example.Truth), tolerance + 1e-3);
        }
    }
}
