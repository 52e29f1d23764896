namespace EpiFlow.Models.Kernels;

/// <summary>A block scaled by a vector: each row, or each column, by its own factor.</summary>
internal readonly unsafe struct BlockTerm<T>(T* block, T* factors, bool byRow)
    where T : unmanaged
{
    public readonly T* Block = block;
    public readonly T* Factors = factors;
    public readonly bool ByRow = byRow;
}
