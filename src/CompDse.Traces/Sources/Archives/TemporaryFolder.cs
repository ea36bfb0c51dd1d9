using System.Runtime.InteropServices;

namespace CompDse.Traces;

/// <summary>
/// A folder that only its user can open. It is removed on disposal, and when a signal ends the process.
/// </summary>
internal sealed class TemporaryFolder : IDisposable
{
    private static readonly PosixSignal[] EndingSignals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];

    private readonly Lock _lock = new();
    private readonly PosixSignalRegistration[] _registrations;
    private bool _isRemoved;

    public TemporaryFolder() =>
        _registrations = Array.ConvertAll(EndingSignals, signal =>
            PosixSignalRegistration.Create(signal, _ => Remove())
        );

    public string Root { get; } = Directory.CreateTempSubdirectory("compdse-").FullName;

    /// <summary>
    /// Creates a folder within this one. A signal's thread may have removed this one, which then stays away.
    /// </summary>
    public void CreateFolder(string path)
    {
        lock (_lock)
        {
            if (_isRemoved)
                throw new IOException("The program was stopped.");

            Directory.CreateDirectory(path);
        }
    }

    public FileStream CreateFile(string path)
    {
        lock (_lock)
        {
            CreateFolder(Path.GetDirectoryName(path)!);
            return File.Create(path);
        }
    }

    public void Dispose()
    {
        Remove();
        foreach (var registration in _registrations)
            registration.Dispose();
    }

    private void Remove()
    {
        lock (_lock)
        {
            _isRemoved = true;
            try
            {
                Directory.Delete(Root, recursive: true);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The folder is gone already, or Windows keeps an open file. Neither may hide the command's outcome.
            }
        }
    }
}
