namespace CompDse.Traces;

/// <summary>Consecutive bytes of a stream that lie within one write and within one read.</summary>
/// <param name="Write">The call that wrote the bytes.</param>
/// <param name="Read">The call that read the bytes.</param>
/// <param name="From">The offset of the first byte in the stream.</param>
/// <param name="To">The offset just after the last byte.</param>
internal readonly record struct ByteRun(CallRef Write, CallRef Read, long From, long To)
{
    public long Length => To - From;
}
