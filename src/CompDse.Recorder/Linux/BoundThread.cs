using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>Runs a probe on one core. The thread ends with the probe, so no other thread stays bound.</summary>
internal static partial class BoundThread
{
    /// <summary>Starts a thread that binds itself to a core, and does nothing if it may not.</summary>
    public static Thread Start(int core, Action action)
    {
        var thread = new Thread(() =>
        {
            var mask = new byte[(core / 8) + 1];
            mask[core / 8] = (byte)(1 << (core % 8));
            if (SetAffinity(thread: 0, mask.Length, mask) == 0)
                action();
        });
        thread.Start();
        return thread;
    }

    [LibraryImport("libc", EntryPoint = "sched_setaffinity")]
    private static partial int SetAffinity(int thread, nint length, ReadOnlySpan<byte> mask);
}
