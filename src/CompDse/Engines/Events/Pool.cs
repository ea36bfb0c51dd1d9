using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// Numbered slots for the items that are under way, such as frames, so that an event can name its item by a number.
/// The pool grows to the most items that it ever held at once.
/// </summary>
internal sealed class Pool<T>
    where T : struct
{
    private const int InitialCapacity = 64;

    private T[] _items = [];

    /// <summary>A stack of the slots that were used and have been given back.</summary>
    private int[] _freeSlots = [];

    private int _freeCount;

    /// <summary>The first slot that has not been used since the pool was cleared.</summary>
    private int _firstUnused;

    public ref T this[int slot] => ref _items[slot];

    public void Clear()
    {
        _firstUnused = 0;
        _freeCount = 0;
    }

    /// <summary>Stores an item and returns its slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(in T item)
    {
        int slot;
        if (_freeCount > 0)
        {
            _freeCount--;
            slot = _freeSlots[_freeCount];
        }
        else
        {
            if (_firstUnused == _items.Length)
                Grow();
            slot = _firstUnused;
            _firstUnused++;
        }

        _items[slot] = item;
        return slot;
    }

    /// <summary>Returns the item in a slot and frees the slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Take(int slot)
    {
        _freeSlots[_freeCount] = slot;
        _freeCount++;
        return _items[slot];
    }

    private void Grow()
    {
        if (_items.Length >= Limits.FramesUnderWay)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"more than {Limits.FramesUnderWay} frames are waiting at once. "
                    + "Check the sizes and the rates, or use latency-rate."
            );
        }

        Array.Resize(ref _items, Math.Max(InitialCapacity, 2 * _items.Length));
        Array.Resize(ref _freeSlots, _items.Length);
    }
}
