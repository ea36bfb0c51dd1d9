using System.Globalization;
using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>
/// The machine's C library, which is the one that this process has loaded, and the places of its probes.
/// </summary>
internal sealed record ProbedLibrary(string Path, List<ProbePlace> Places)
{
    /// <summary>A section that <c>pthread_mutex_trylock</c> begins needs no probe, since its unlock shows it.</summary>
    private static readonly (string Name, SyncOperation Operation)[] Functions =
    [
        ("pthread_mutex_lock", SyncOperation.Lock),
        ("pthread_mutex_unlock", SyncOperation.Unlock),
        ("pthread_cond_signal", SyncOperation.Signal),
        ("pthread_cond_broadcast", SyncOperation.Signal),
        ("pthread_cond_wait", SyncOperation.AwaitSignal),
        ("pthread_cond_timedwait", SyncOperation.AwaitSignal),
        ("pthread_cond_clockwait", SyncOperation.AwaitSignal),
        ("sem_post", SyncOperation.Post),
        ("sem_wait", SyncOperation.AwaitPost),
        ("sem_timedwait", SyncOperation.AwaitPost),
        ("sem_clockwait", SyncOperation.AwaitPost),
        ("sem_trywait", SyncOperation.PollPost),
        ("pthread_barrier_wait", SyncOperation.AwaitBarrier),
        ("pthread_join", SyncOperation.Join),
    ];

    /// <returns>The library, or null if its mutexes cannot be found.</returns>
    public static ProbedLibrary? Find()
    {
        if (AddressOf(Functions[0].Name) is not { } first || Mapping.Around(first) is not { } mapping)
            return null;

        // The file is read, because the code in memory has the breakpoints of any tracer that watches this process.
        using var file = File.OpenHandle(mapping.Path);
        var places = new List<ProbePlace>();
        Span<byte> code = stackalloc byte[ProbePlace.CodeBytes];
        foreach (var (name, operation) in Functions)
        {
            if (AddressOf(name) is not { } address || !mapping.Contains(address))
                continue;

            var entry = address - mapping.Start + mapping.Offset;
            var length = RandomAccess.Read(file, code, entry);
            places.Add(ProbePlace.In(operation, entry, code[..length]));
        }

        return new(mapping.Path, places);
    }

    private static long? AddressOf(string function) =>
        NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), function, out var address) ? address : null;

    /// <summary>A part of a file in this process's memory.</summary>
    private sealed record Mapping(long Start, long End, long Offset, string Path)
    {
        // A line has the range, the permissions, the offset, the device, the inode and the path. A path with a space
        // cannot be given to tracefs, and a library that an update has replaced has " (deleted)" after its path.
        public static Mapping? Around(long address)
        {
            foreach (var line in File.ReadLines("/proc/self/maps"))
            {
                var fields = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
                if (fields is not [var range, _, var offset, _, _, ['/', ..] path])
                    continue;

                var ends = range.Split('-');
                var mapping = new Mapping(FromHex(ends[0]), FromHex(ends[1]), FromHex(offset), path);
                if (mapping.Contains(address))
                    return mapping;
            }

            return null;
        }

        public bool Contains(long address) => Start <= address && address < End;

        private static long FromHex(string digits) =>
            long.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
    }
}
