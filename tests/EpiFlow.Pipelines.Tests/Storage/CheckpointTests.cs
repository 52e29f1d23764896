using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Pipelines.Storage.Checkpoints;

namespace EpiFlow.Pipelines.Tests.Storage;

public sealed class CheckpointTests
{
    private static readonly double[] Awkward = [0.1 + 0.2, double.Epsilon, double.MaxValue, double.NegativeInfinity, double.NaN];

    [Fact]
    public void Numbers_come_back_exactly() => Assert.Equal(Awkward, Checkpoint.Parse(Stored())!.Read<double[]>());

    [Fact]
    public void A_change_to_any_byte_or_a_cut_at_any_length_is_noticed()
    {
        var bytes = Stored();
        for (var at = 0; at < bytes.Length; at++)
        {
            Assert.Null(Checkpoint.Parse(bytes.AsMemory(0, at)));
            bytes[at] ^= 1;
            Assert.Null(Checkpoint.Parse(bytes));
            bytes[at] ^= 1;
        }
    }

    [Fact]
    public void Changes_are_named_with_their_values_where_those_are_short()
    {
        var before = new Dependencies().Add("same", "1").Add("periods", "7").AddContent("data", 1).Add("old", "x")
            .AddHash("fit", new('a', 64));
        var after = new Dependencies().Add("same", "1").Add("periods", "8").AddContent("data", 2).Add("young", "y").AddHash("fit", null);
        Assert.Equal(["periods changed from 7 to 8", "data changed", "young is new", "old was removed"], after.ChangesSince(before.Values));
    }

    private static byte[] Stored()
    {
        var dependencies = new Dependencies().Add("title", "two\nlines");
        using var stream = new MemoryStream();
        new Checkpoint(new(dependencies.Key, dependencies.Values, DateTimeOffset.UnixEpoch, 1), StoredJson.Bytes(Awkward)).WriteTo(stream);
        return stream.ToArray();
    }
}
