using EpiFlow.Pipelines.Runs.Results;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Scheduling.Work;

namespace EpiFlow.Cli.Tests.Scheduling;

public sealed class RegionBatchTests
{
    [Theory]
    [InlineData(53, 0.05, 1)]
    [InlineData(500, 0.125, 7)]
    [InlineData(10, 30, 10)]
    [InlineData(2000, 30, 200)]
    public void Every_region_is_in_one_batch_and_each_batch_is_worth_a_job(int regions, double seconds, int jobs)
    {
        var pieces = Pieces(regions);
        var batches = RegionBatches.Of(pieces, [], seconds);
        Assert.Equal(jobs, batches.Count);
        Assert.Equal(pieces, batches.SelectMany(batch => batch.Pieces!));
    }

    [Fact]
    public void The_previous_runs_times_put_a_slow_region_first_and_the_quick_ones_together()
    {
        var pieces = Pieces(4);
        var times = pieces.Select(piece =>
            new StageTime("sample", piece.Variant, piece.Region == "3" ? 60 : 2, Reused: false) { Region = piece.Region });
        Assert.Equal(["base, 3", "base, 1 and 2 more"], RegionBatches.Of(pieces, times, guess: 10).Select(batch => batch.Name));
    }

    private static List<Piece> Pieces(int count) =>
        [.. Enumerable.Range(1, count).Select(code => new Piece { Region = $"{code}", Variant = "base" })];
}
