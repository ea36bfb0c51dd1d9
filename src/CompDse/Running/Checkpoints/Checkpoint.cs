using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace CompDse;

/// <summary>
/// The evaluations of one shard of an experiment, in a file that only grows. Each evaluation is written as soon as it
/// is known, so whatever stops a run costs only the points that were under way. After the header, each line has a
/// point, its values, the milliseconds that all runs have spent so far, and a checksum.
/// </summary>
internal sealed class Checkpoint : ISavedWork, IDisposable
{
    private const string Magic = "compdse-checkpoint";
    private const int Version = 1;

    /// <summary>Takes the place of a point in the line that marks the shard as finished.</summary>
    private const string EndMarker = "end";

    private static readonly string Header = $"{Magic} {Version}";

    /// <summary>
    /// A killed process loses nothing that it has written. This interval bounds what a power cut can take.
    /// </summary>
    private static readonly TimeSpan FlushInterval = TimeSpan.FromSeconds(5);

    private readonly Lock _lock = new();
    private readonly Dictionary<string, string> _restoredValuesByPoint = [];
    private readonly long _openTimestamp = Stopwatch.GetTimestamp();
    private readonly SafeFileHandle _file;
    private readonly bool _isReadOnly;
    private long _fileLength;
    private long _flushTimestamp = Stopwatch.GetTimestamp();

    private Checkpoint(string path, bool isReadOnly)
    {
        Path = path;
        _isReadOnly = isReadOnly;
        _file = OpenFile(path, isReadOnly);
    }

    public string Path { get; }

    public TimeSpan Spent { get; private set; }

    public bool IsFinished { get; private set; }

    /// <summary>The number of points that earlier runs saved.</summary>
    public int RestoredPoints => _restoredValuesByPoint.Count;

    /// <summary>Opens or creates a checkpoint. No other run can use it until it is disposed.</summary>
    public static Checkpoint Open(string path)
    {
        var folder = System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!;
        Directory.CreateDirectory(folder);
        return Load(path, isReadOnly: false);
    }

    /// <summary>
    /// Opens a checkpoint for merging. It must have every point already, so adding a point is an error.
    /// </summary>
    public static Checkpoint Read(string path) => Load(path, isReadOnly: true);

    public string? Find(string point) => _restoredValuesByPoint.GetValueOrDefault(point);

    public void Add(string point, string values) => AppendLine(FormatLine(point, values));

    public void Finish()
    {
        if (IsFinished)
            return;

        AppendLine(FormatLine(EndMarker, values: "-"));
        RandomAccess.FlushToDisk(_file);
        IsFinished = true;
    }

    public void Dispose() => _file.Dispose();

    private static SafeFileHandle OpenFile(string path, bool isReadOnly)
    {
        try
        {
            return isReadOnly
                ? File.OpenHandle(path)
                : File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (FolderLock.IsHeldByAnother(error))
        {
            throw new CompDseException(
                ErrorCode.Checkpoint,
                "another run is working on this checkpoint. Wait for it, or stop it.",
                new Location(path)
            );
        }
    }

    private static Checkpoint Load(string path, bool isReadOnly)
    {
        var checkpoint = new Checkpoint(path, isReadOnly);
        try
        {
            checkpoint.ReadLines();
            return checkpoint;
        }
        catch
        {
            checkpoint.Dispose();
            throw;
        }
    }

    /// <summary>The CRC-32C of an ASCII text, as eight hexadecimal digits.</summary>
    private static string Checksum(ReadOnlySpan<char> text)
    {
        var crc = uint.MaxValue;
        foreach (var c in text)
            crc = BitOperations.Crc32C(crc, (byte)c);
        return (~crc).ToString("x8", CultureInfo.InvariantCulture);
    }

    private void ReadLines()
    {
        _fileLength = RandomAccess.GetLength(_file);

        // The reader closes its stream, but the file must stay open and locked.
        var borrowedHandle = new SafeFileHandle(_file.DangerousGetHandle(), ownsHandle: false);
        var stream = new FileStream(borrowedHandle, FileAccess.Read);
        using var text = InputFile.Lines(stream, Path, Limits.Checkpoint, Limits.BytesInACheckpointsLine);

        // A file that is new, or ends within its header, is written from its start.
        var firstLine = text.ReadLine() ?? "";
        if (_fileLength <= Header.Length && Header.StartsWith(firstLine, StringComparison.Ordinal))
        {
            _fileLength = 0;
            return;
        }

        FormatHeader.Check(firstLine, Magic, Version, Path);
        while (text.ReadLine() is { } line)
            RestoreLine(line);
    }

    // A line that is incomplete or damaged is skipped, so its point is evaluated again.
    private void RestoreLine(string line)
    {
        if (line.Split(' ') is not [var point, var values, var milliseconds, var checksum])
            return;

        var checkedText = line.AsSpan(0, line.LastIndexOf(' '));
        if (checksum != Checksum(checkedText))
            return;

        Spent = TimeSpan.FromMilliseconds(long.Parse(milliseconds, CultureInfo.InvariantCulture));
        if (point == EndMarker)
            IsFinished = true;
        else
            _restoredValuesByPoint[point] = values;
    }

    private string FormatLine(string point, string values)
    {
        var totalSpent = Spent + Stopwatch.GetElapsedTime(_openTimestamp);
        var checkedText = $"{point} {values} {(long)totalSpent.TotalMilliseconds}";
        return $"{checkedText} {Checksum(checkedText)}";
    }

    private void AppendLine(string line)
    {
        if (_isReadOnly)
        {
            throw new CompDseException(
                ErrorCode.Checkpoint,
                "this shard lacks a point, so it is damaged or from another release. Run it again.",
                new Location(Path)
            );
        }

        lock (_lock)
        {
            // A line begins with its line break, so it never continues a line that a killed run left incomplete.
            var header = _fileLength == 0 ? Header : "";
            var bytes = Encoding.ASCII.GetBytes($"{header}\n{line}");
            try
            {
                RandomAccess.Write(_file, bytes, _fileLength);
                _fileLength += bytes.Length;
                FlushIfDue();
            }
            catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
            {
                // .NET reports a limit on the size of files as an ArgumentOutOfRangeException.
                throw new CompDseException(
                    ErrorCode.Checkpoint,
                    "the checkpoint cannot grow, as when the disk is full. Make room, and run the same command to go on from here.",
                    new Location(Path)
                );
            }
        }
    }

    private void FlushIfDue()
    {
        if (Stopwatch.GetElapsedTime(_flushTimestamp) < FlushInterval)
            return;

        RandomAccess.FlushToDisk(_file);
        _flushTimestamp = Stopwatch.GetTimestamp();
    }
}
