using System.Runtime.CompilerServices;
using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Tests.Kernels;

public class ArenaTests
{
    [Fact]
    public void A_lease_keeps_an_arena_that_nothing_else_refers_to() => Assert.True(SurvivesACollection());

    // Only optimised code lets an object die before its method returns.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static bool SurvivesACollection()
    {
        var arena = new Arena();
        var reference = new WeakReference(arena);
        using var lease = arena.Lease();
        GC.Collect();
        return reference.IsAlive;
    }
}
