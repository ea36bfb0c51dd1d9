using System.IO.Compression;

namespace CompDse;

/// <summary>Stores what a round of a worst-case search has changed, as one word of a checkpoint.</summary>
/// <remarks>
/// The word is deflated data in base 64. The data is five tables of whole numbers, with seven bits to a byte. A table
/// begins with its number of rows, and a row with its length. The tables have these rows:
/// <list type="number">
/// <item>Conditions: the seed, each node's start, each stream's shift, and each node's drift if clocks drift.</item>
/// <item>New records: the reception, the latency, the time of sending, and the row of the conditions.</item>
/// <item>The population: the row of a member's conditions.</item>
/// <item>New points of the curve: the runs and the AMTT.</item>
/// <item>Histograms, if the method has them: for one reception, pairs of a bin and its count.</item>
/// </list>
/// </remarks>
internal static class SavedRound
{
    /// <param name="search">The search, at the end of the round.</param>
    /// <param name="improved">The receptions whose records the round has improved.</param>
    /// <param name="earlierPoints">The number of points that the curve had before the round.</param>
    public static string Encode(WorstCaseSearch search, HashSet<int> improved, int earlierPoints)
    {
        var records = search.Archive.Records;
        var receptions = improved.Order().ToList();
        var recordConditions = receptions.Select(reception => records[reception].Conditions);
        var allConditions = recordConditions.Concat(search.Population).Distinct().ToList();
        var rowOf = allConditions.Index().ToDictionary(entry => entry.Item, entry => entry.Index);

        using var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(new BufferedStream(new DeflateStream(bytes, CompressionLevel.Fastest))))
        {
            WriteTable(writer, allConditions.Select(EncodeConditions));
            WriteTable(writer, receptions.Select(EncodeRecord));
            WriteTable(writer, search.Population.Select(member => new long[] { rowOf[member] }));
            WriteTable(writer, search.Curve.Skip(earlierPoints).Select(point => new[] { point.Runs, point.Amtt }));
            WriteTable(writer, EncodeHistograms(search.Histograms, records.Length));
        }

        return Convert.ToBase64String(bytes.ToArray());

        long[] EncodeRecord(int reception)
        {
            var record = records[reception];
            return [reception, record.Latency, record.Sent, rowOf[record.Conditions]];
        }
    }

    /// <summary>Changes the search as the stored round did.</summary>
    public static void Restore(string saved, WorstCaseSearch search)
    {
        var deflated = new MemoryStream(Convert.FromBase64String(saved));
        using var reader = new BinaryReader(
            new BufferedStream(new DeflateStream(deflated, CompressionMode.Decompress))
        );
        var table = search.Plan.Table;

        var allConditions = ReadTable(reader).ConvertAll(row => DecodeConditions(row, table));
        foreach (var row in ReadTable(reader))
        {
            var record = new WorstObservation(Latency: row[1], Sent: row[2], allConditions[(int)row[3]]);
            search.Archive.Offer(reception: (int)row[0], record);
        }

        search.Population = ReadTable(reader).ConvertAll(row => allConditions[(int)row[0]]);
        search.Curve.AddRange(ReadTable(reader).Select(row => new AmttPoint(Runs: row[0], Amtt: row[1])));
        foreach (var (reception, row) in ReadTable(reader).Index())
        {
            search.Histograms ??= new(table.Receptions.Count);
            foreach (var pair in row.Chunk(2))
                search.Histograms.Add(reception, new LatencyBin(Bin: (int)pair[0], Count: pair[1]));
        }
    }

    private static long[] EncodeConditions(StartingConditions conditions)
    {
        var times = conditions.Starts.Concat(conditions.Shifts).Select(EncodeTime);
        var drifts = conditions.Drifts?.Select(BitConverter.DoubleToInt64Bits) ?? [];
        return [(long)conditions.Seed, .. times, .. drifts];
    }

    private static StartingConditions DecodeConditions(long[] row, FlowTable table)
    {
        const int FirstStart = 1;
        var firstShift = FirstStart + table.Graph.Nodes.Length;
        var firstDrift = firstShift + table.Streams.Count;

        var starts = Array.ConvertAll(row[FirstStart..firstShift], DecodeTime);
        var shifts = Array.ConvertAll(row[firstShift..firstDrift], DecodeTime);
        var hasDrifts = row.Length > firstDrift;
        var drifts = hasDrifts ? Array.ConvertAll(row[firstDrift..], BitConverter.Int64BitsToDouble) : null;
        return new(table, starts, shifts, drifts, seed: (ulong)row[0]);
    }

    // Silence is common and would take nine bytes, so it is stored as zero, and every time as one more than it is.
    private static long EncodeTime(long time) => time == StartingConditions.Silent ? 0 : time + 1;

    private static long DecodeTime(long stored) => stored == 0 ? StartingConditions.Silent : stored - 1;

    private static IEnumerable<long[]> EncodeHistograms(LatencyHistograms? histograms, int receptionCount)
    {
        if (histograms is null)
            yield break;

        for (var reception = 0; reception < receptionCount; reception++)
            yield return [.. histograms.BinsOf(reception).SelectMany(bin => new[] { bin.Bin, bin.Count })];
    }

    private static void WriteTable(BinaryWriter writer, IEnumerable<long[]> rows)
    {
        var table = rows.ToList();
        writer.Write7BitEncodedInt(table.Count);
        foreach (var row in table)
        {
            writer.Write7BitEncodedInt(row.Length);
            foreach (var number in row)
                writer.Write7BitEncodedInt64(number);
        }
    }

    private static List<long[]> ReadTable(BinaryReader reader)
    {
        var rowCount = reader.Read7BitEncodedInt();
        return [.. Enumerable.Range(0, rowCount).Select(_ => ReadRow(reader))];
    }

    private static long[] ReadRow(BinaryReader reader)
    {
        var length = reader.Read7BitEncodedInt();
        return [.. Enumerable.Range(0, length).Select(_ => reader.Read7BitEncodedInt64())];
    }
}
