using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Covariances;

/// <summary>A symmetric matrix over the tracked slots, of which only the blocks on and below the diagonal are stored.</summary>
internal readonly unsafe struct BlockMatrix<T>(Arena arena, int slots, int blockLength)
    where T : unmanaged
{
    private readonly T* _blocks = arena.Allocate<T>((long)slots * (slots + 1) / 2 * blockLength);

    public Span<T> Numbers => new(_blocks, slots * (slots + 1) / 2 * blockLength);

    public T* this[int row, int column] => _blocks + ((long)((row * (row + 1) / 2) + column) * blockLength);
}
