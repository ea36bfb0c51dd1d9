using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace CompDse;

/// <summary>
/// A kernel's view of an array, without bounds checks. The indices come from the script compiler and the loader, never
/// from a user, so they are checked only in a debug build, which the tests use.
/// </summary>
internal readonly ref struct Table<T>
    where T : unmanaged
{
    private readonly ref T _first;

    public Table(Span<T> items)
    {
        _first = ref MemoryMarshal.GetReference(items);
        Length = items.Length;
    }

    public int Length { get; }

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((uint)index < (uint)Length, "A kernel's index is out of range.");
            return ref Unsafe.Add(ref _first, (uint)index);
        }
    }

    /// <summary>
    /// Asks the processor to load an item into its cache. The index may be out of range. Hundreds of processes walk
    /// through their own parts of a script, which is more streams than a processor prefetches by itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Prefetch(int index)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0((T*)Unsafe.AsPointer(ref _first) + index);
    }
}
