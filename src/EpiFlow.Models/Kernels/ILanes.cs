namespace EpiFlow.Models.Kernels;

/// <summary>A vector register of some width, so that a kernel is written once and compiled for each.</summary>
internal unsafe interface ILanes<TSelf, T>
    where TSelf : struct, ILanes<TSelf, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf Load(T* source);

    static abstract TSelf Broadcast(T value);

    /// <summary>This plus a product, in one instruction where the processor has it.</summary>
    TSelf Plus(TSelf left, TSelf right);

    void Store(T* target);
}
