using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace CompDse.Simulation;

/// <summary>Hundreds of processes walk through their own parts of a script, which is more streams than a processor follows by itself.</summary>
internal static class Prefetch
{
    /// <summary>Only a hint, so the index may be out of range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Element<T>(T[] array, int index)
        where T : unmanaged
    {
        if (Sse.IsSupported)
            Sse.Prefetch0((T*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(array)) + index);
    }
}
