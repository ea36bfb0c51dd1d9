namespace CompDse;

/// <summary>Keeps two processes, such as parallel builds, from changing one output folder at the same time.</summary>
internal static class FolderLock
{
    private const string FileName = ".compdse-lock";
    private const int WouldBlockOnLinux = 11;
    private const int WouldBlockOnMacOS = 35;
    private const int SharingViolationOnWindows = unchecked((int)0x80070020);

    private static readonly TimeSpan MaxWait = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(50);

    /// <summary>Waits for the folder's lock and takes it. Disposing the result releases the lock.</summary>
    public static IDisposable Acquire(string folder)
    {
        var path = Path.Combine(folder, FileName);
        var deadline = DateTime.UtcNow + MaxWait;
        while (true)
        {
            try
            {
                return new FileStream(
                    path,
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.None,
                    bufferSize: 1,
                    FileOptions.DeleteOnClose
                );
            }
            catch (IOException error) when (IsHeldByAnother(error) && DateTime.UtcNow < deadline)
            {
                Thread.Sleep(RetryInterval);
            }
        }
    }

    /// <summary>Whether opening a file failed because it is already open for exclusive use.</summary>
    public static bool IsHeldByAnother(IOException error) =>
        error.HResult is WouldBlockOnLinux or WouldBlockOnMacOS or SharingViolationOnWindows;
}
