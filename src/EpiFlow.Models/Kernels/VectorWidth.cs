using System.Runtime.Intrinsics;

namespace EpiFlow.Models.Kernels;

/// <summary>The bits in a vector register.</summary>
internal enum VectorWidth
{
    Portable = 128,
    Bits256 = 256,
    Bits512 = 512,
}

internal static class VectorWidths
{
    private static VectorWidth Widest =>
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : VectorWidth.Portable;

    /// <summary>The narrowest register that holds all cohorts, or else the widest that the processor has.</summary>
    public static VectorWidth For(int cohorts, int bytesEach) =>
        Enum.GetValues<VectorWidth>().First(width => width == Widest || (int)width >= 8 * bytesEach * cohorts);
}
