using System.Numerics;
using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The values of a series that fell into one bin, from <paramref name="Least"/> to <paramref name="Most"/>.
/// </summary>
internal readonly record struct SeriesBin(long Least, long Most, long Weight);

/// <summary>
/// The statistics of one series of whole numbers that are not negative, in memory that does not grow with their count.
/// Values below 256 have a bin each, and every further power of two has 128 bins, which are less than 1% wide.
/// </summary>
internal sealed class SeriesRecorder
{
    private const int PageBits = 7;
    private const int BinsInAPage = 1 << PageBits;
    private const int MostPages = 64 - PageBits;

    /// <summary>
    /// A percentile's rank is rounded to these decimals first, so that a rounding error cannot add one.
    /// </summary>
    private const int RankDecimals = 6;

    /// <summary>The bins, in a page for each power of two. A page is made when a value first needs it.</summary>
    private readonly long[]?[] _pages = new long[MostPages][];

    private long[] _limits = [];
    private long[] _countsAbove = [];
    private int _limitCount;
    private long _lastLevel;
    private Int128 _sum;

    /// <summary>The largest value that was not cut short, once any value has been cut short.</summary>
    private long? _largestWhole;

    /// <summary>The number of values that were cut short although they were above all whole values.</summary>
    private long _beyondWhole;

    /// <summary>The number of values, or for a level the picoseconds for which it was recorded.</summary>
    public long Weight { get; private set; }

    /// <summary>The largest value, or -1 if there is none.</summary>
    public long Max { get; private set; }

    /// <summary>When the largest value was first recorded.</summary>
    public long MaxAt { get; private set; }

    /// <summary>Whether the end of the run has cut the largest value short.</summary>
    public bool IsMaxCutShort => _beyondWhole > 0;

    /// <summary>The mean, rounded down. The series must not be empty.</summary>
    public long WholeMean => (long)(_sum / Weight);

    public double Mean => (double)_sum / Weight;

    public void Reset()
    {
        foreach (var page in _pages)
            page.AsSpan().Clear();
        _limitCount = 0;
        _lastLevel = 0;
        _sum = 0;
        _largestWhole = null;
        _beyondWhole = 0;
        Weight = 0;
        Max = -1;
        MaxAt = 0;
    }

    /// <summary>Has the values above a limit counted, for <see cref="CountAbove"/>.</summary>
    public void TrackLimit(long limit)
    {
        ReusedBuffer.EnsureLength(ref _limits, _limitCount + 1);
        ReusedBuffer.EnsureLength(ref _countsAbove, _limitCount + 1);
        _limits[_limitCount] = limit;
        _countsAbove[_limitCount] = 0;
        _limitCount++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long value, long now)
    {
        _sum += value;
        AddToBin(value, weight: 1, now);
        for (var index = 0; index < _limitCount; index++)
        {
            if (value > _limits[index])
                _countsAbove[index]++;
        }
    }

    /// <summary>
    /// Records a level, such as a backlog, that has lasted until now for some picoseconds above zero.
    /// </summary>
    public void AddLevel(long level, long duration, long now)
    {
        _sum += (Int128)level * duration;
        AddToBin(level, duration, now);
        for (var index = 0; index < _limitCount; index++)
        {
            if (level > _limits[index] && _lastLevel <= _limits[index])
                _countsAbove[index]++;
        }

        _lastLevel = level;
    }

    /// <summary>
    /// Records a value that the end of the run has cut short, after all whole values. It is at least this large, so it
    /// counts for the maximum and for the limits. It counts for the percentiles if it is above all whole values.
    /// </summary>
    public void AddCutShort(long value, long now)
    {
        _largestWhole ??= Max;
        if (value > _largestWhole)
            _beyondWhole++;

        RaiseMax(value, now);
        for (var index = 0; index < _limitCount; index++)
        {
            if (value > _limits[index])
                _countsAbove[index]++;
        }
    }

    /// <summary>The count for a limit that was given to <see cref="TrackLimit"/>.</summary>
    public long CountAbove(long limit) => _countsAbove[Array.IndexOf(_limits, limit, 0, _limitCount)];

    /// <summary>
    /// The upper end of the bin in which a percentage of the series is reached, but at most the maximum.
    /// </summary>
    public long Percentile(double percent)
    {
        var total = Weight + _beyondWhole;
        var rank = Math.Clamp((long)Math.Ceiling(Math.Round(percent / 100 * total, RankDecimals)), 1, total);
        if (rank > Weight)
            return Max;

        var counted = 0L;
        var bin = -1;
        while (counted < rank)
        {
            bin++;
            counted += WeightOf(bin);
        }

        return Math.Min(LeastOf(bin + 1) - 1, Max);
    }

    /// <summary>The bins that are not empty, in ascending order.</summary>
    public List<SeriesBin> Bins()
    {
        var pages = Enumerable.Range(0, MostPages).Where(page => _pages[page] is not null);
        var bins = pages.SelectMany(page => Enumerable.Range(page * BinsInAPage, BinsInAPage));
        var filled = bins.Where(bin => WeightOf(bin) > 0);
        return
        [
            .. filled.Select(bin => new SeriesBin(LeastOf(bin), Math.Min(LeastOf(bin + 1) - 1, Max), WeightOf(bin))),
        ];
    }

    private static long LeastOf(int bin)
    {
        var droppedBits = Math.Max((bin >> PageBits) - 1, 0);
        return (long)(bin - (droppedBits << PageBits)) << droppedBits;
    }

    private long WeightOf(int bin) => _pages[bin >> PageBits]?[bin & (BinsInAPage - 1)] ?? 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToBin(long value, long weight, long now)
    {
        // A bin is given by a value's highest eight bits and by how many bits lie below those.
        var droppedBits = Math.Max(BitOperations.Log2((ulong)value) - PageBits, 0);
        var bin = (droppedBits << PageBits) + (int)(value >> droppedBits);
        var page = _pages[bin >> PageBits] ??= new long[BinsInAPage];
        page[bin & (BinsInAPage - 1)] += weight;
        Weight += weight;
        RaiseMax(value, now);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RaiseMax(long value, long now)
    {
        if (value > Max)
        {
            Max = value;
            MaxAt = now;
        }
    }
}
