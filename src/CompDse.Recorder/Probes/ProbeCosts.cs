using System.Diagnostics;

namespace CompDse.Recorder;

/// <summary>The nanoseconds that the probes take from a thread.</summary>
/// <param name="Emulated">A hit of a probe on an instruction that the kernel emulates.</param>
/// <param name="Stepped">A hit of any other probe.</param>
/// <param name="Start">The start of a process or a program.</param>
/// <param name="Switch">A switch between two watched threads, which can no longer swap their events.</param>
internal sealed record ProbeCosts(double Emulated, double Stepped, double Start, double Switch)
{
    /// <summary>
    /// The kernel sets the breakpoints in each new mapping of the library, on copies of their pages. A start costs
    /// about this many mappings: the loader makes two, and a fork and an exit handle the copies again.
    /// </summary>
    private const int MappingsInAStart = 3;

    private const int Batches = 11;

    /// <summary>
    /// These many 64-bit words hold a mutex or a semaphore. Both are ready for use when they are zero.
    /// </summary>
    private const int ObjectWords = 8;

    /// <summary>Measures the costs on the calling thread, whose probes must be on.</summary>
    /// <param name="library">The probed library.</param>
    /// <param name="plainMapping">What <see cref="MeasureMapping"/> gave before there were probes.</param>
    /// <param name="switchCost">The cost of a switch.</param>
    public static ProbeCosts Measure(ProbedLibrary library, double plainMapping, double switchCost)
    {
        var mutex = new long[ObjectWords];
        var semaphore = new long[ObjectWords];
        var lockAndUnlock = MedianTime(callsPerBatch: 20, () =>
        {
            _ = Libc.LockMutex(mutex);
            _ = Libc.UnlockMutex(mutex);
        });
        var post = MedianTime(callsPerBatch: 5, () => _ = Libc.PostSemaphore(semaphore));

        // In a library whose code is laid out in another way, one of the two mutex probes or both are stepped too.
        var steppedPlaces = library.Places.Count(place =>
            place is { Operation: SyncOperation.Lock or SyncOperation.Unlock, IsEmulated: false }
        );
        var emulated = Math.Max(0, lockAndUnlock - (steppedPlaces * post)) / Math.Max(1, 2 - steppedPlaces);
        var mapping = Math.Max(0, MeasureMapping(library) - plainMapping);
        return new(emulated, post, MappingsInAStart * mapping, switchCost);
    }

    /// <summary>The time to map the library as the loader does, and to unmap it.</summary>
    public static double MeasureMapping(ProbedLibrary library)
    {
        // These arguments of mmap are PROT_READ and MAP_PRIVATE.
        const int Readable = 1;
        const int Private = 2;
        using var file = File.OpenHandle(library.Path);
        var length = (nint)RandomAccess.GetLength(file);
        var descriptor = (int)file.DangerousGetHandle();
        return MedianTime(callsPerBatch: 1, () =>
            _ = Libc.Unmap(Libc.Map(address: 0, length, Readable, Private, descriptor, offset: 0), length)
        );
    }

    public double OfAHitAt(ProbePlace place) => place.IsEmulated ? Emulated : Stepped;

    // The median batch is one that nothing interrupted.
    private static double MedianTime(int callsPerBatch, Action call)
    {
        var times = new double[Batches];
        for (var batch = 0; batch < Batches; batch++)
        {
            var start = Stopwatch.GetTimestamp();
            for (var repeat = 0; repeat < callsPerBatch; repeat++)
                call();
            times[batch] = Stopwatch.GetElapsedTime(start).TotalNanoseconds / callsPerBatch;
        }

        Array.Sort(times);
        return times[Batches / 2];
    }
}
