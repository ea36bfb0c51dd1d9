using System.Runtime.InteropServices;
using StreamLink = CompDse.Traces.Following.Link;

namespace CompDse.Recorder;

/// <summary>
/// Reads the open descriptors of attached processes, and looks at the buffers of the streams between them.
/// </summary>
internal sealed class ExistingFiles(KernelBuffers buffers) : IDisposable
{
    // These values of a file's mode are S_IFMT, S_IFIFO and S_IFSOCK.
    private const int TypeBits = 0xf000;
    private const int PipeType = 0x1000;
    private const int SocketType = 0xc000;

    /// <summary>The lowest bits of a descriptor's flags are one less than its <see cref="FileAccess"/>.</summary>
    private const int AccessBits = 3;

    private readonly Dictionary<(long Device, long Inode), ExistingPipe> _pipes = [];
    private readonly Dictionary<string, OpenFile> _countersById = [];

    public ExistingSockets Sockets { get; } = new(buffers);

    /// <summary>The streams of which both ends are recorded, with the looks at their buffers.</summary>
    public Dictionary<StreamLink, List<BufferSample>> SamplesByStream { get; } = [];

    /// <summary>The descriptors that a thread has. Any that is closed meanwhile is left out.</summary>
    public IEnumerable<ExistingDescriptor> Read(ListedThread thread)
    {
        foreach (var number in KernelFile.NumberedEntries($"{thread.Folder}/fd"))
        {
            if (KernelFile.Entry($"{thread.Folder}/fdinfo/{number}", "flags") is not { } octalFlags)
                continue;

            var flags = Convert.ToInt32(octalFlags, fromBase: 8);
            if (FileOf(thread, number, (FileAccess)((flags & AccessBits) + 1)) is { } file)
                yield return new(number, file, ClosesOnExec: (flags & SystemCall.CloseOnExec) != 0);
        }
    }

    /// <summary>Notes that all processes have been read.</summary>
    public void Complete()
    {
        foreach (var pipe in _pipes.Values)
            pipe.Complete();

        var pipesWithBothEnds = _pipes.Values.Where(pipe => pipe.HasBothEnds).Select(pipe => pipe.Link);
        foreach (var stream in pipesWithBothEnds.Concat(Sockets.Streams))
            SamplesByStream[stream] = [];
    }

    /// <summary>Looks at each buffer that has not been found empty yet.</summary>
    public void SampleBuffers()
    {
        foreach (var pipe in _pipes.Values.Where(pipe => pipe.HasBothEnds))
            AddSample(pipe.Link, pipe.Sample);
        foreach (var stream in Sockets.Streams)
            AddSample(stream, () => Sockets.Sample(stream));
        Sockets.CheckDatagrams();

        void AddSample(StreamLink stream, Func<BufferSample?> look)
        {
            var samples = SamplesByStream[stream];
            if (samples is not [.., { Bytes: 0 }] && look() is { } sample)
                samples.Add(sample);
        }
    }

    public void Dispose() => Sockets.Dispose();

    // The constants are arguments of statx, which here asks no file server, and offsets in its struct.
    private static (int Type, long Device, long Inode)? Identify(string path)
    {
        const int WorkingFolder = -100;
        const int FromCache = 0x4000;
        const int TypeAndInode = 0x101;
        const int ModeOffset = 28;
        const int InodeOffset = 32;
        const int DeviceOffset = 136;

        Span<byte> status = stackalloc byte[256];
        if (Libc.Status(WorkingFolder, path, FromCache, TypeAndInode, status) != 0)
            return null;

        var type = MemoryMarshal.Read<ushort>(status[ModeOffset..]) & TypeBits;
        return (
            type,
            MemoryMarshal.Read<long>(status[DeviceOffset..]),
            MemoryMarshal.Read<long>(status[InodeOffset..])
        );
    }

    private OpenFile? FileOf(ListedThread thread, int number, FileAccess access)
    {
        var path = $"{thread.Folder}/fd/{number}";
        if (KernelFile.LinkTarget(path) is not { } target || Identify(path) is not var (type, device, inode))
            return null;

        if (target == "anon_inode:[eventfd]")
            return CounterOf($"{thread.Folder}/fdinfo/{number}");
        if (type == SocketType)
            return Sockets.FileOf(inode, thread, path);

        // A wait for any other file, such as a timerfd, becomes a timer or a dependency on its waker.
        if (type != PipeType)
            return new();

        if (!_pipes.TryGetValue((device, inode), out var pipe))
        {
            pipe = new(buffers.Pipe);
            _pipes[(device, inode)] = pipe;
        }

        return pipe.AddHolder(thread.ProcessId, number, target, access);
    }

    private OpenFile CounterOf(string infoPath)
    {
        var id = KernelFile.Entry(infoPath, "eventfd-id") ?? infoPath;
        var isSemaphore = KernelFile.Entry(infoPath, "eventfd-semaphore") == "1";
        _countersById.TryAdd(id, new() { Counter = new(isSemaphore) });
        return _countersById[id];
    }
}
