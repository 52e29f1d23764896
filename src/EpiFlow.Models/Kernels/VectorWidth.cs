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
    public static VectorWidth For(int cohorts, int bytesEach) => Narrowest(cohorts * bytesEach, Widest);

    /// <summary>
    /// The same for the mean dynamics. Their short loops need few registers, so they gain from the way that .NET makes one of 512 bits
    /// from two of 256.
    /// </summary>
    public static VectorWidth ForDrift(int cohorts) =>
        Narrowest(cohorts * sizeof(double), Widest == VectorWidth.Bits256 ? VectorWidth.Bits512 : Widest);

    private static VectorWidth Narrowest(int bytes, VectorWidth widest) =>
        Enum.GetValues<VectorWidth>().First(width => width == widest || (int)width >= 8 * bytes);
}
