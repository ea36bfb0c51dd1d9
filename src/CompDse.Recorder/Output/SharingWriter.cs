namespace CompDse.Recorder;

/// <summary>Writes the <see cref="SharingFile"/> of a recording.</summary>
internal static class SharingWriter
{
    public static void Write(TextWriter text, SharedMemory memory, TraceWriter labels)
    {
        var pools = memory.Pools.Select(pool => ObjectOf(pool, labels));
        text.WriteLine("{");
        text.WriteLine("  \"version\": 1,");
        text.WriteLine($"  \"pools\": [{string.Join(", ", pools)}],");
        text.WriteLine($"  \"unseen\": {JsonText.OfList(memory.Doubted.Select(labels.LabelOf))}");
        text.WriteLine("}");
    }

    private static string ObjectOf(RecordedPool pool, TraceWriter labels)
    {
        var workers = JsonText.OfList(pool.Workers.Select(labels.LabelOf));
        return $"{{\"jobs\": {JsonText.Of(labels.JobIdOf(pool))}, \"workers\": {workers}}}";
    }
}
