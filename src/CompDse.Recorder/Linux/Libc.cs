using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>The C library's calls that .NET lacks. The constants are the same on x86-64 and Arm64.</summary>
internal static unsafe partial class Libc
{
    // These values of errno are ENOENT, ESRCH and EINTR.
    public const int NoSuchFile = 2;
    public const int NoSuchProcess = 3;
    public const int Interrupted = 4;

    private const string Library = "libc";

    /// <summary>The <c>errno</c> of the last call that keeps it.</summary>
    public static int Error => Marshal.GetLastPInvokeError();

    /// <summary>The environment as this process got it, byte for byte.</summary>
    public static nint Environment => *(nint*)NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "environ");

    [LibraryImport(Library, EntryPoint = "syscall", SetLastError = true)]
    public static partial long Call(long number, nint first, nint second, nint third, nint fourth, nint fifth);

    [LibraryImport(Library, EntryPoint = "ioctl", SetLastError = true)]
    public static partial int Control(int descriptor, nuint request, nint argument);

    [LibraryImport(Library, EntryPoint = "ioctl", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Control(int descriptor, nuint request, string argument);

    [LibraryImport(Library, EntryPoint = "ioctl")]
    public static partial int Query(int descriptor, nuint request, out int answer);

    [LibraryImport(Library, EntryPoint = "mmap", SetLastError = true)]
    public static partial nint Map(nint address, nint length, int protection, int flags, int descriptor, long offset);

    [LibraryImport(Library, EntryPoint = "munmap")]
    public static partial int Unmap(nint address, nint length);

    [LibraryImport(Library, EntryPoint = "read")]
    public static partial nint Read(int descriptor, nint buffer, nint length);

    [LibraryImport(Library, EntryPoint = "read")]
    public static partial nint Read(int descriptor, Span<byte> buffer, nint length);

    [LibraryImport(Library, EntryPoint = "write")]
    public static partial nint Write(int descriptor, ReadOnlySpan<byte> buffer, nint length);

    [LibraryImport(Library, EntryPoint = "pipe2")]
    public static partial int Pipe(Span<int> descriptors, int flags);

    [LibraryImport(Library, EntryPoint = "socketpair")]
    public static partial int SocketPair(int family, int type, int protocol, Span<int> descriptors);

    [LibraryImport(Library, EntryPoint = "socket")]
    public static partial int Socket(int family, int type, int protocol);

    [LibraryImport(Library, EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int flags);

    [LibraryImport(Library, EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Status(int folder, string path, int flags, uint wanted, Span<byte> status);

    [LibraryImport(Library, EntryPoint = "getxattr", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint ReadAttribute(string path, string name, Span<byte> value, nint length);

    [LibraryImport(Library, EntryPoint = "setns")]
    public static partial int EnterNamespace(int descriptor, int kind);

    [LibraryImport(Library, EntryPoint = "getrlimit")]
    public static partial int GetLimit(int resource, Span<long> softAndHard);

    [LibraryImport(Library, EntryPoint = "fcntl")]
    public static partial int FileControl(int descriptor, int command);

    [LibraryImport(Library, EntryPoint = "close")]
    public static partial int Close(int descriptor);

    [LibraryImport(Library, EntryPoint = "poll")]
    public static partial int Poll(Span<long> descriptorsAndEvents, nint count, int milliseconds);

    [LibraryImport(Library, EntryPoint = "mount", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Mount(string source, string target, string type, nuint flags, nint data);

    [LibraryImport(Library, EntryPoint = "posix_spawnattr_init")]
    public static partial int InitialiseSpawn(Span<long> attributes);

    [LibraryImport(Library, EntryPoint = "posix_spawnattr_setflags")]
    public static partial int SetSpawnFlags(Span<long> attributes, short flags);

    [LibraryImport(Library, EntryPoint = "posix_spawnattr_setsigdefault")]
    public static partial int SetDefaultSignals(Span<long> attributes, Span<long> signals);

    [LibraryImport(Library, EntryPoint = "posix_spawnp")]
    public static partial int Spawn(
        out int process,
        nint file,
        nint actions,
        Span<long> attributes,
        ReadOnlySpan<nint> arguments,
        nint environment
    );

    [LibraryImport(Library, EntryPoint = "waitid", SetLastError = true)]
    public static partial int WaitFor(int kindOfId, int id, Span<long> signalInfo, int options);

    [LibraryImport(Library, EntryPoint = "wait4", SetLastError = true)]
    public static partial int Wait(int process, out int status, int options, Span<long> usage);

    [LibraryImport(Library, EntryPoint = "pthread_mutex_lock")]
    public static partial int LockMutex(Span<long> mutex);

    [LibraryImport(Library, EntryPoint = "pthread_mutex_unlock")]
    public static partial int UnlockMutex(Span<long> mutex);

    [LibraryImport(Library, EntryPoint = "sem_post")]
    public static partial int PostSemaphore(Span<long> semaphore);

    [LibraryImport(Library, EntryPoint = "kill")]
    public static partial int Kill(int process, int signal);
}
