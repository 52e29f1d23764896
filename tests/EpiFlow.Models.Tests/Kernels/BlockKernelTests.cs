using System.Numerics;
using EpiFlow.Models.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Models.Tests.Kernels;

public unsafe class BlockKernelTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(21)]
    [InlineData(40)]
    public void Every_operation_matches_plain_algebra_at_every_width_and_precision(int size)
    {
        Check<double, Lanes512<double>>(size, 1e-12);
        Check<double, Lanes256<double>>(size, 1e-12);
        Check<double, Lanes128<double>>(size, 1e-12);
        Check<float, Lanes512<float>>(size, 1e-4);
        Check<float, Lanes256<float>>(size, 1e-4);
        Check<float, Lanes128<float>>(size, 1e-4);
    }

    private static void Check<T, TLanes>(int size, double tolerance)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TLanes : struct, ILanes<TLanes, T>
    {
        var (arena, kernel, depth) = (new Arena(), new BlockKernel<T, TLanes>(size), (size + 1) / 2);
        var (a, b) = (Matrix<double>.Build.Random(size, size, seed: 1), Matrix<double>.Build.Random(size, size, seed: 2));
        var scale = Matrix<double>.Build.DiagonalOfDiagonalVector(a.Diagonal());
        var factors = arena.Copy<T>([.. a.Diagonal().Select(T.CreateTruncating), .. new T[TLanes.Count]]);
        T* left = Block(a), right = Block(b), target = Block(b);

        kernel.Multiply(target, left, right, depth, add: true);
        AssertHolds(b + (a.SubMatrix(0, size, 0, depth) * b.SubMatrix(0, depth, 0, size)));
        kernel.Multiply(target, left, right, size, add: false);
        AssertHolds(a * b);
        kernel.Combine(target, arena.Copy<BlockTerm<T>>([new(left, factors, byRow: true), new(right, factors, byRow: false)]), 2);
        AssertHolds((scale * a) + (b * scale));
        kernel.Transpose(target, left);
        AssertHolds(a.Transpose());
        GC.KeepAlive(arena);

        T* Block(Matrix<double> matrix)
        {
            var block = arena.Allocate<T>(kernel.Length);
            foreach (var (i, j, value) in matrix.EnumerateIndexed())
            {
                block[kernel.Index(i, j)] = T.CreateTruncating(value);
            }

            return block;
        }

        void AssertHolds(Matrix<double> expected) => Assert.All(expected.EnumerateIndexed(), cell =>
            Assert.Equal(cell.Item3, double.CreateTruncating(target[kernel.Index(cell.Item1, cell.Item2)]), tolerance));
    }
}
