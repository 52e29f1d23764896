using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace EpiFlow.Models.Kernels;

/// <summary>Transposes a small square in AVX registers.</summary>
internal static unsafe class Transposition
{
    /// <summary>The side of the square; 0 on a processor without AVX.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Side<T>() => Avx.IsSupported ? Vector256<T>.Count : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Square<T>(T* target, T* source, nint stride)
        where T : unmanaged
    {
        if (typeof(T) == typeof(float))
        {
            FourColumns((float*)target, (float*)source, stride);
            FourColumns((float*)target + (4 * stride), (float*)source + 4, stride);
        }
        else
        {
            TwoColumns((double*)target, (double*)source, stride);
            TwoColumns((double*)target + (2 * stride), (double*)source + 2, stride);
        }
    }

    // Loading the two halves of a register from different rows does the costly exchange between halves for free.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> Halves<T>(T* lower, nint distance)
        where T : unmanaged => Vector128.Load(lower).ToVector256Unsafe().WithUpper(Vector128.Load(lower + distance));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FourColumns(float* target, float* source, nint stride)
    {
        var a = Halves(source, 4 * stride);
        var b = Halves(source + stride, 4 * stride);
        var c = Halves(source + (2 * stride), 4 * stride);
        var d = Halves(source + (3 * stride), 4 * stride);
        var lowAb = Avx.UnpackLow(a, b);
        var lowCd = Avx.UnpackLow(c, d);
        var highAb = Avx.UnpackHigh(a, b);
        var highCd = Avx.UnpackHigh(c, d);
        Avx.Shuffle(lowAb, lowCd, 0x44).Store(target);
        Avx.Shuffle(lowAb, lowCd, 0xEE).Store(target + stride);
        Avx.Shuffle(highAb, highCd, 0x44).Store(target + (2 * stride));
        Avx.Shuffle(highAb, highCd, 0xEE).Store(target + (3 * stride));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TwoColumns(double* target, double* source, nint stride)
    {
        var a = Halves(source, 2 * stride);
        var b = Halves(source + stride, 2 * stride);
        Avx.UnpackLow(a, b).Store(target);
        Avx.UnpackHigh(a, b).Store(target + stride);
    }
}
