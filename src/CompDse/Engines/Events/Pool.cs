using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// Numbered places for the frames that are under way. It grows to the most that there ever were at once.
/// </summary>
internal sealed class Pool<T>
    where T : struct
{
    private T[] _items = [];
    private int[] _free = [];
    private int _used,
        _freed;

    public ref T this[int place] => ref _items[place];

    public void Clear()
    {
        _used = 0;
        _freed = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(in T item)
    {
        if (_freed == 0 && _used == _items.Length)
            Grow();
        var place = _freed > 0 ? _free[--_freed] : _used++;
        _items[place] = item;
        return place;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Take(int place) => _items[_free[_freed++] = place];

    private void Grow()
    {
        if (_used >= Limits.FramesUnderWay)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"more than {Limits.FramesUnderWay} frames are waiting at once. Check the sizes and the rates, or use latency-rate."
            );
        }

        Array.Resize(ref _items, Math.Max(64, 2 * _used));
        Array.Resize(ref _free, _items.Length);
    }
}
