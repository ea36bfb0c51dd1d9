using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace CompDse.Traces.Ctf;

/// <summary>
/// Reads a stream file bit by bit, through a buffer that holds the current event and what follows it. So memory does
/// not depend on the size of a file or of a packet. Positions are bits from the start of the file.
/// </summary>
internal sealed class StreamWindow : IDisposable
{
    private const int LargestEvent = 64_000_000;
    private const int ReadAhead = 1 << 17;

    // Numbers are fetched as nine bytes, wherever they end.
    private const int Slack = 16;

    private readonly SafeFileHandle _file;
    private readonly string _path;
    private readonly ReadProgress _progress;
    private byte[] _buffer = new byte[Slack];
    private long _bufferStart;
    private long _bufferEnd;
    private long _packetStart;

    public StreamWindow(string path, ReadProgress progress)
    {
        InputFile.RequireSize(path, new FileInfo(path).Length, Limits.TraceFile);
        _file = File.OpenHandle(path, share: FileShare.ReadWrite);
        _path = path;
        _progress = progress;
        Length = 8 * RandomAccess.GetLength(_file);
        FindPadding();
    }

    public long Length { get; }

    public long Position { get; private set; }

    /// <summary>
    /// From here on, the file has only <see cref="PaddingByte"/>. Without such bytes at its end, this is the file's
    /// length.
    /// </summary>
    public long PaddingStart { get; private set; }

    public byte PaddingByte { get; private set; }

    /// <summary>The end of the packet's content, past which no field may reach.</summary>
    public long Limit { get; set; }

    public void BeginPacket(long position)
    {
        (Position, _packetStart, Limit) = (position, position, Length);
        BeginEvent();
    }

    /// <summary>
    /// Lets go of the bytes before the position. Until the next call, the offsets of text stay valid.
    /// </summary>
    public void BeginEvent()
    {
        var done = (Position >> 3) - _bufferStart;
        if (done < ReadAhead)
            return;

        if (_bufferStart + done < _bufferEnd)
            _buffer.AsSpan((int)done..(int)(_bufferEnd - _bufferStart)).CopyTo(_buffer);
        _bufferStart += done;
        _bufferEnd = Math.Max(_bufferEnd, _bufferStart);
    }

    public void Align(int bits) => Position += (_packetStart - Position) & (bits - 1);

    public ulong ReadBits(int bits, bool bigEndian)
    {
        var at = Claim(bits);
        var shift = (int)((Position - bits) & 7);
        if (bigEndian)
        {
            return (
                    (BinaryPrimitives.ReadUInt64BigEndian(_buffer.AsSpan(at)) << shift)
                    | (uint)(_buffer[at + 8] >> (8 - shift))
                ) >> (64 - bits);
        }

        var value =
            (BinaryPrimitives.ReadUInt64LittleEndian(_buffer.AsSpan(at)) >> shift)
            | ((ulong)_buffer[at + 8] << (63 - shift) << 1);
        return value & (ulong.MaxValue >> (64 - bits));
    }

    /// <returns>The offset of the bytes, for <see cref="Bytes"/>.</returns>
    public int ReadBytes(long count) => Claim(8 * Math.Min(count, Length));

    /// <summary>Reads up to and including a zero of <paramref name="unit"/> bytes.</summary>
    public (int Offset, int Length) ReadTerminated(int unit)
    {
        var start = Claim(8 * unit);
        for (var at = start; ; at = Claim(8 * unit))
        {
            if (!_buffer.AsSpan(at, unit).ContainsAnyExcept((byte)0))
                return (start, at - start);

            // Most text is UTF-8 and in the buffer already.
            var ahead = _buffer.AsSpan((at + 1)..(int)(_bufferEnd - _bufferStart));
            Position += unit > 1 ? 0 : 8L * (ahead.IndexOf((byte)0) is >= 0 and var zero ? zero : ahead.Length);
        }
    }

    public ReadOnlySpan<byte> Bytes(int offset, int length) => _buffer.AsSpan(offset, length);

    public CompDseException Error(string cause) =>
        new(
            ErrorCode.CtfStream,
            $"at byte {Position / 8}, {cause}. The stream is damaged, or is not of this metadata; copy the trace again.",
            new(_path)
        );

    public CompDseException CutOff() =>
        new(
            ErrorCode.TraceTruncated,
            $"the stream ends after {Length / 8} bytes, in the middle of a packet. Copy the trace again after its session has stopped.",
            new(_path)
        );

    public CompDseException TooLarge(string what) =>
        new(ErrorCode.InputLimit, $"at byte {Position / 8}, {what}. Check that the trace is whole.", new(_path));

    public void Dispose() => _file.Dispose();

    // A buffer that was dumped whole ends in zeros, and erased flash memory in 0xFF.
    private void FindPadding()
    {
        var end = Length / 8;
        var block = new byte[Math.Min(end, ReadAhead)];
        if (end > 0 && RandomAccess.Read(_file, block.AsSpan(0, 1), end - 1) == 1 && block[0] == byte.MaxValue)
            PaddingByte = byte.MaxValue;

        while (end > 0)
        {
            var start = Math.Max(0, end - block.Length);
            var length = RandomAccess.Read(_file, block.AsSpan(0, (int)(end - start)), start);
            if (start + length < end)
                break;

            var last = block.AsSpan(0, length).LastIndexOfAnyExcept(PaddingByte);
            end = start + last + 1;
            if (last >= 0)
                break;
        }

        PaddingStart = 8 * end;
    }

    private int Claim(long bits)
    {
        var start = Position >> 3;
        if (Position + bits > Limit)
            throw Limit == Length ? CutOff() : Error("a field reaches past the end of its packet");

        Position += bits;
        if (Position > 8 * _bufferEnd)
            Fill();
        return (int)(start - _bufferStart);
    }

    private void Fill()
    {
        var needed = ((Position + 7) >> 3) - _bufferStart;
        if (needed > LargestEvent + ReadAhead)
            throw TooLarge($"an event is larger than {LargestEvent} bytes");

        var wanted = (int)Math.Min(needed + ReadAhead, (Length >> 3) - _bufferStart);
        if (_buffer.Length < wanted + Slack)
            Array.Resize(ref _buffer, Math.Max(wanted + Slack, Math.Min(2 * _buffer.Length, LargestEvent)));
        while (_bufferEnd - _bufferStart < wanted)
        {
            _bufferEnd += RandomAccess.Read(_file, _buffer.AsSpan((int)(_bufferEnd - _bufferStart)..wanted), _bufferEnd)
                is > 0
                    and var read
                ? read
                : throw CutOff();
        }

        _progress.Report(_path, _bufferEnd, Length >> 3);
    }
}
