using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace CompDse;

/// <summary>
/// The evaluations of one share of an experiment, in a file that only grows. Each is one line with a checksum, written
/// as soon as it is known, so whatever stops a run costs only the points that were under way.
/// </summary>
internal sealed class Checkpoint : ISavedWork, IDisposable
{
    private const string Header = "compdse-checkpoint 1";
    private const string End = "end";

    /// <summary>A killed process loses nothing that it has written. This bounds what a power cut can take.</summary>
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(5);

    private readonly Lock _turn = new();
    private readonly Dictionary<string, string> _recalled = [];
    private readonly long _opened = Stopwatch.GetTimestamp();
    private readonly SafeFileHandle _file;
    private readonly bool _isReadOnly;
    private long _length,
        _synced = Stopwatch.GetTimestamp();

    private Checkpoint(string path, bool isReadOnly)
    {
        Path = path;
        _isReadOnly = isReadOnly;
        _file = isReadOnly
            ? File.OpenHandle(path)
            : File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
    }

    public string Path { get; }

    public TimeSpan Spent { get; private set; }

    public bool IsFinished { get; private set; }

    public int Recalled => _recalled.Count;

    /// <summary>Opens or begins one, which no other run can use meanwhile.</summary>
    public static Checkpoint Open(string path)
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!);
        return Load(path, isReadOnly: false);
    }

    /// <summary>Opens one to merge it. A point that it lacks is an error.</summary>
    public static Checkpoint Read(string path) => Load(path, isReadOnly: true);

    public string? Find(string point) => _recalled.GetValueOrDefault(point);

    public void Add(string point, string values) => Append(Line(point, values));

    public void Finish()
    {
        if (IsFinished)
            return;
        Append(Line(End, "-"));
        RandomAccess.FlushToDisk(_file);
        IsFinished = true;
    }

    public void Dispose() => _file.Dispose();

    private static Checkpoint Load(string path, bool isReadOnly)
    {
        Checkpoint? checkpoint = null;
        try
        {
            (checkpoint = new(path, isReadOnly)).ReadLines();
            return checkpoint;
        }
        catch (IOException e) when (checkpoint is null && OutputFolder.IsHeldByAnother(e))
        {
            throw new CompDseException(
                ErrorCode.Checkpoint,
                "another run is working on this checkpoint. Wait for it, or stop it.",
                new(path)
            );
        }
        catch
        {
            checkpoint?.Dispose();
            throw;
        }
    }

    private static string Checksum(ReadOnlySpan<char> text)
    {
        var sum = uint.MaxValue;
        foreach (var c in text)
            sum = BitOperations.Crc32C(sum, (byte)c);
        return (~sum).ToString("x8", CultureInfo.InvariantCulture);
    }

    // A line that was torn or damaged is passed over, so its point is evaluated again.
    private void ReadLines()
    {
        _length = RandomAccess.GetLength(_file);
        var shared = new FileStream(new SafeFileHandle(_file.DangerousGetHandle(), ownsHandle: false), FileAccess.Read);
        using var text = InputFile.Lines(shared, Path, Limits.Checkpoint, Limits.BytesInACheckpointsLine);
        var first = text.ReadLine() ?? "";
        if (_length <= Header.Length && Header.StartsWith(first, StringComparison.Ordinal))
        {
            _length = 0;
            return;
        }

        FormatHeader.Check(first, Header.Split(' ')[0], 1, Path);
        while (text.ReadLine() is { } line)
        {
            if (
                line.Split(' ') is not [var point, var values, var milliseconds, var sum]
                || sum != Checksum(line.AsSpan()[..^(sum.Length + 1)])
            )
            {
                continue;
            }
            Spent = TimeSpan.FromMilliseconds(long.Parse(milliseconds, CultureInfo.InvariantCulture));
            if (point == End)
                IsFinished = true;
            else
                _recalled[point] = values;
        }
    }

    private string Line(string point, string values)
    {
        var line = $"{point} {values} {(long)(Spent + Stopwatch.GetElapsedTime(_opened)).TotalMilliseconds}";
        return $"{line} {Checksum(line)}";
    }

    // A line begins with its line break, so it never runs on from a torn one.
    private void Append(string line)
    {
        if (_isReadOnly)
        {
            throw new CompDseException(
                ErrorCode.Checkpoint,
                "this shard lacks a point, so it is damaged or from another release. Run it again.",
                new(Path)
            );
        }

        lock (_turn)
        {
            var bytes = Encoding.ASCII.GetBytes($"{(_length == 0 ? Header : "")}\n{line}");
            try
            {
                RandomAccess.Write(_file, bytes, _length);
                _length += bytes.Length;
                if (Stopwatch.GetElapsedTime(_synced) < SyncInterval)
                    return;
                RandomAccess.FlushToDisk(_file);
                _synced = Stopwatch.GetTimestamp();
            }
            catch (Exception e) when (e is IOException or ArgumentOutOfRangeException)
            {
                // The second is how a limit on the size of files is reported.
                throw new CompDseException(
                    ErrorCode.Checkpoint,
                    "the checkpoint cannot grow, as when the disk is full. Make room, and run the same command to go on from here.",
                    new(Path)
                );
            }
        }
    }
}
