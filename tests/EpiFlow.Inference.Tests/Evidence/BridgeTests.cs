using EpiFlow.Inference.Evidence;
using EpiFlow.Models;

namespace EpiFlow.Inference.Tests.Evidence;

public sealed class BridgeTests
{
    private static readonly double[] Ratios = [.. Enumerable.Range(0, 40).Select(k => Math.Sin(k) / 100)];

    [Fact]
    public void A_root_too_large_to_polish_is_still_an_estimate()
    {
        var shifted = Array.ConvertAll(Ratios, ratio => ratio - 1e9);
        Assert.Equal(-1e9, Bridge.Between([shifted], shifted).LogEvidence, 0.01);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(1e300)]
    public void A_failed_search_is_refused_and_never_passed_off_as_an_estimate(double ratio) =>
        Assert.Throws<ModelException>(() => Bridge.Between([[ratio, .. Ratios]], Ratios));
}
