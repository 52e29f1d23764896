using System.Runtime.InteropServices;

namespace EpiFlow.Models.Kernels;

/// <summary>
/// Zeroed memory for the kernels, aligned to cache lines and never moved. It lasts as long as the arena is reachable, and the
/// garbage collector does not follow pointers. So a method that may be the last use of its object, such as a likelihood's evaluation,
/// holds a <see cref="Lease"/> while it works.
/// </summary>
internal sealed unsafe class Arena
{
    private const int Alignment = 64;
    private const int MinSlabBytes = 1 << 16;

    private readonly List<long[]> _slabs = [];
    private byte* _next;
    private byte* _end;
    private long _reserved;

    /// <summary>Keeps the memory until the lease is disposed, even if nothing else refers to the arena.</summary>
    public ArenaLease Lease() => new(this);

    public T* Allocate<T>(long count)
        where T : unmanaged
    {
        var bytes = ((count * sizeof(T)) + Alignment - 1) / Alignment * Alignment;
        if (bytes > _end - _next)
        {
            RequireRoom(bytes);
            var slab = GC.AllocateArray<long>(checked((int)((Math.Max(bytes, MinSlabBytes) + Alignment) / sizeof(long))), pinned: true);
            _slabs.Add(slab);
            var start = (byte*)Marshal.UnsafeAddrOfPinnedArrayElement(slab, 0);
            _next = (byte*)(((nuint)start + Alignment - 1) / Alignment * Alignment);
            _end = start + ((long)slab.Length * sizeof(long));
        }

        _next += bytes;
        return (T*)(_next - bytes);
    }

    public T* Copy<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var copy = Allocate<T>(values.Length);
        values.CopyTo(new(copy, values.Length));
        return copy;
    }

    private void RequireRoom(long bytes)
    {
        _reserved += bytes;
        var available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (_reserved > available || bytes / sizeof(long) > Array.MaxLength - Alignment)
        {
            throw new ModelException("", FormattableString.Invariant(
                $"the model needs over {_reserved / 1e9:F1} GB for each thread, of the {available / 1e9:F1} GB that this machine has. ")
                + "Use fewer cohorts or classes, or a shorter window.");
        }
    }
}

internal readonly ref struct ArenaLease(Arena arena)
{
    public void Dispose() => GC.KeepAlive(arena);
}
