namespace CompDse.Traces.Following;

/// <summary>How many bytes a stream's buffer held at some moment within a period.</summary>
internal readonly record struct BufferSample(Period During, long Bytes);
