using System.IO.Compression;

namespace CompDse;

/// <summary>
/// What a round changed, as one word of a checkpoint: whole numbers of seven bits to a byte, deflated, in base 64.
/// </summary>
internal static class SavedRound
{
    public static string Of(WorstCaseSearch search, HashSet<int> improved, int earlierMilestones)
    {
        var records = improved
            .Order()
            .Select(reception => (Reception: reception, Record: search.Archive.Records[reception]))
            .ToList();
        var conditions = records
            .Select(each => each.Record.Conditions)
            .Concat(search.Population)
            .Distinct()
            .Index()
            .ToDictionary(each => each.Item, each => each.Index);
        using var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(new BufferedStream(new DeflateStream(bytes, CompressionLevel.Fastest))))
        {
            Rows(
                conditions.Keys.Select(each =>
                    (long[])
                        [
                            (long)each.Chance,
                            .. each.Starts.Concat(each.Shifts).Select(Stored),
                            .. (each.Drifts ?? []).Select(BitConverter.DoubleToInt64Bits),
                        ]
                )
            );
            Rows(
                records.Select(each =>
                    new[] { each.Reception, each.Record.Latency, each.Record.Sent, conditions[each.Record.Conditions] }
                )
            );
            Rows(search.Population.Select(each => new long[] { conditions[each] }));
            Rows(search.Curve.Skip(earlierMilestones).Select(each => new[] { each.Runs, each.Amtt }));
            Rows(
                Enumerable
                    .Range(0, search.Histograms is null ? 0 : search.Archive.Records.Length)
                    .Select(reception =>
                        search.Histograms!.Of(reception).SelectMany(each => new[] { each.Bin, each.Count }).ToArray()
                    )
            );

            void Rows(IEnumerable<long[]> rows)
            {
                var all = rows.ToList();
                writer.Write7BitEncodedInt(all.Count);
                foreach (var row in all)
                {
                    writer.Write7BitEncodedInt(row.Length);
                    Array.ForEach(row, writer.Write7BitEncodedInt64);
                }
            }
        }

        return Convert.ToBase64String(bytes.ToArray());
    }

    public static void Apply(string saved, WorstCaseSearch search)
    {
        using var reader = new BinaryReader(
            new BufferedStream(
                new DeflateStream(new MemoryStream(Convert.FromBase64String(saved)), CompressionMode.Decompress)
            )
        );
        var table = search.Plan.Table;
        var nodes = search.Plan.Table.Graph.Nodes.Length;
        var drifts = 1 + nodes + table.Streams.Count;
        var conditions = Rows()
            .ConvertAll(row => new StartingConditions(
                table,
                Array.ConvertAll(row[1..(1 + nodes)], Restored),
                Array.ConvertAll(row[(1 + nodes)..drifts], Restored),
                row.Length > drifts ? Array.ConvertAll(row[drifts..], BitConverter.Int64BitsToDouble) : null,
                (ulong)row[0]
            ));
        foreach (var row in Rows())
            search.Archive.Offer((int)row[0], new(row[1], row[2], conditions[(int)row[3]]));
        search.Population = Rows().ConvertAll(row => conditions[(int)row[0]]);
        search.Curve.AddRange(Rows().Select(row => new Milestone(row[0], row[1])));
        foreach (var (reception, row) in Rows().Index())
        {
            search.Histograms ??= new(table.Receptions.Count);
            foreach (var pair in row.Chunk(2))
                search.Histograms.Add(reception, (int)pair[0], pair[1]);
        }

        List<long[]> Rows() =>
            [
                .. Enumerable
                    .Range(0, reader.Read7BitEncodedInt())
                    .Select(_ =>
                        Enumerable
                            .Range(0, reader.Read7BitEncodedInt())
                            .Select(_ => reader.Read7BitEncodedInt64())
                            .ToArray()
                    ),
            ];
    }

    private static long Stored(long time) => time == StartingConditions.Silent ? 0 : time + 1;

    private static long Restored(long stored) => stored == 0 ? StartingConditions.Silent : stored - 1;
}
