using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace CompDse.Traces.Ctf;

/// <summary>
/// Reads a stream file bit by bit, through a buffer that holds the current event and what follows it. So memory does
/// not depend on the size of a file or of a packet. Positions are bits from the start of the file, and offsets are
/// bytes from the start of the buffer.
/// </summary>
internal sealed class StreamWindow : IDisposable
{
    private const int MostBytesInAnEvent = 64_000_000;
    private const int BytesReadAhead = 1 << 17;

    /// <summary>
    /// The buffer has spare bytes at its end, since a number is fetched as nine bytes wherever it ends.
    /// </summary>
    private const int SpareBytes = 16;

    private readonly SafeFileHandle _file;
    private readonly string _path;
    private readonly ReadProgress _progress;
    private byte[] _buffer = new byte[SpareBytes];

    // The buffer holds the file's bytes from the first of these up to the second.
    private long _bufferStartByte;
    private long _bufferEndByte;

    private long _packetStart;

    public StreamWindow(string path, ReadProgress progress)
    {
        InputFile.RequireSize(path, new FileInfo(path).Length, Limits.TraceFile);
        _file = File.OpenHandle(path, share: FileShare.ReadWrite);
        _path = path;
        _progress = progress;
        Length = 8 * RandomAccess.GetLength(_file);
        PaddingByte = ReadPaddingByte();
        PaddingStart = FindPaddingStart();
    }

    /// <summary>The length of the file, in bits.</summary>
    public long Length { get; }

    public long Position { get; private set; }

    /// <summary>
    /// The position from which the file has only <see cref="PaddingByte"/>. Without such bytes at its end, this is the
    /// file's length.
    /// </summary>
    public long PaddingStart { get; }

    public byte PaddingByte { get; }

    /// <summary>The end of the packet's content, past which no field may reach.</summary>
    public long Limit { get; set; }

    private int BufferedBytes => (int)(_bufferEndByte - _bufferStartByte);

    public void BeginPacket(long position)
    {
        Position = position;
        _packetStart = position;
        Limit = Length;
        BeginEvent();
    }

    /// <summary>Lets go of the bytes before the position. Offsets stay valid until the next call.</summary>
    public void BeginEvent()
    {
        var currentByte = Position >> 3;
        var bytesDone = currentByte - _bufferStartByte;
        if (bytesDone < BytesReadAhead)
            return;

        if (currentByte < _bufferEndByte)
            _buffer.AsSpan((int)bytesDone..BufferedBytes).CopyTo(_buffer);
        _bufferStartByte = currentByte;
        _bufferEndByte = Math.Max(_bufferEndByte, currentByte);
    }

    /// <summary>Goes on to the next multiple of this power of two, counted from the start of the packet.</summary>
    public void Align(int bits) => Position += (_packetStart - Position) & (bits - 1);

    /// <summary>Reads an unsigned number of 1 to 64 bits.</summary>
    public ulong ReadBits(int bits, bool isBigEndian)
    {
        var skippedBits = (int)(Position & 7);
        var offset = Consume(bits);
        var firstEightBytes = _buffer.AsSpan(offset);
        ulong ninthByte = _buffer[offset + 8];
        if (isBigEndian)
        {
            var fromFirstBytes = BinaryPrimitives.ReadUInt64BigEndian(firstEightBytes) << skippedBits;
            var fromNinthByte = ninthByte >> (8 - skippedBits);
            return (fromFirstBytes | fromNinthByte) >> (64 - bits);
        }

        // The ninth byte is shifted in two steps, because C# takes a shift by 64 for a shift by 0.
        var lowBits = BinaryPrimitives.ReadUInt64LittleEndian(firstEightBytes) >> skippedBits;
        var highBits = ninthByte << (63 - skippedBits) << 1;
        return (lowBits | highBits) & (ulong.MaxValue >> (64 - bits));
    }

    /// <returns>The offset of the bytes, for <see cref="Bytes"/>.</returns>
    public int ReadBytes(long count)
    {
        // A count that exceeds the file is refused anyway, and must not overflow before that.
        var boundedCount = Math.Min(count, Length);
        return Consume(8 * boundedCount);
    }

    /// <summary>Reads text up to and including a code unit that is zero.</summary>
    /// <param name="bytesPerCodeUnit">The size of the encoding's code units.</param>
    /// <param name="length">The bytes before the zero.</param>
    /// <returns>The offset of the text, for <see cref="Bytes"/>.</returns>
    public int ReadTerminated(int bytesPerCodeUnit, out int length)
    {
        var start = Consume(8 * bytesPerCodeUnit);
        var offset = start;
        while (_buffer.AsSpan(offset, bytesPerCodeUnit).ContainsAnyExcept((byte)0))
        {
            // Most text is UTF-8 and in the buffer already, so its end is found in one search.
            if (bytesPerCodeUnit == 1)
            {
                var rest = _buffer.AsSpan((offset + 1)..BufferedBytes);
                var zero = rest.IndexOf((byte)0);
                Position += 8L * (zero < 0 ? rest.Length : zero);
            }

            offset = Consume(8 * bytesPerCodeUnit);
        }

        length = offset - start;
        return start;
    }

    public ReadOnlySpan<byte> Bytes(int offset, int length) => _buffer.AsSpan(offset, length);

    public CompDseException Error(string cause) =>
        new(
            ErrorCode.CtfStream,
            $"at byte {Position / 8}, {cause}. "
                + "The stream is damaged, or is not of this metadata; copy the trace again.",
            new(_path)
        );

    public CompDseException CutOff() =>
        new(
            ErrorCode.TraceTruncated,
            $"the stream ends after {Length / 8} bytes, in the middle of a packet. "
                + "Copy the trace again after its session has stopped.",
            new(_path)
        );

    public CompDseException TooLarge(string cause) =>
        new(ErrorCode.InputLimit, $"at byte {Position / 8}, {cause}. Check that the trace is whole.", new(_path));

    public void Dispose() => _file.Dispose();

    // A buffer that was dumped whole ends in zeros, and erased flash memory ends in 0xFF.
    private byte ReadPaddingByte()
    {
        Span<byte> lastByte = [0];
        if (Length > 0)
            RandomAccess.Read(_file, lastByte, fileOffset: (Length / 8) - 1);
        return lastByte[0] == byte.MaxValue ? byte.MaxValue : (byte)0;
    }

    /// <summary>Reads the file backwards, block by block, up to its last byte that is not padding.</summary>
    private long FindPaddingStart()
    {
        var endByte = Length / 8;
        var buffer = new byte[Math.Min(endByte, BytesReadAhead)];
        while (endByte > 0)
        {
            var startByte = Math.Max(0, endByte - buffer.Length);
            var block = buffer.AsSpan(0, (int)(endByte - startByte));
            var bytesRead = RandomAccess.Read(_file, block, startByte);
            if (bytesRead < block.Length)
                break;

            var lastContent = block.LastIndexOfAnyExcept(PaddingByte);
            if (lastContent >= 0)
                return 8 * (startByte + lastContent + 1);

            endByte = startByte;
        }

        return 8 * endByte;
    }

    /// <summary>Moves past some bits, and makes sure that the buffer holds them.</summary>
    /// <returns>The offset of the byte in which they begin.</returns>
    private int Consume(long bits)
    {
        var startByte = Position >> 3;
        if (Position + bits > Limit)
            throw PastLimit();

        Position += bits;
        if (Position > 8 * _bufferEndByte)
            FillBuffer();
        return (int)(startByte - _bufferStartByte);
    }

    private CompDseException PastLimit() =>
        Limit == Length ? CutOff() : Error("a field reaches past the end of its packet");

    private void FillBuffer()
    {
        var neededBytes = ((Position + 7) / 8) - _bufferStartByte;
        if (neededBytes > MostBytesInAnEvent + BytesReadAhead)
            throw TooLarge($"an event is larger than {MostBytesInAnEvent} bytes");

        var fileBytes = Length / 8;
        var wantedBytes = (int)Math.Min(neededBytes + BytesReadAhead, fileBytes - _bufferStartByte);
        if (_buffer.Length < wantedBytes + SpareBytes)
        {
            var doubled = Math.Min(2 * _buffer.Length, MostBytesInAnEvent);
            Array.Resize(ref _buffer, Math.Max(wantedBytes + SpareBytes, doubled));
        }

        while (BufferedBytes < wantedBytes)
        {
            var bytesRead = RandomAccess.Read(_file, _buffer.AsSpan(BufferedBytes..wantedBytes), _bufferEndByte);
            if (bytesRead == 0)
                throw CutOff();

            _bufferEndByte += bytesRead;
        }

        _progress.Report(_path, _bufferEndByte, fileBytes);
    }
}
