using System.Globalization;

namespace CompDse;

/// <summary>A message that reached a receiver in a run of INET, with its delay in picoseconds.</summary>
internal readonly record struct InetDelivery(int Message, int Receiver, long Delay);

/// <summary>Reads what a run of an INET project delivered.</summary>
internal static class InetDeliveries
{
    public static List<InetDelivery> Read(string folder)
    {
        var path = Path.Combine(folder, "results", "delays.txt");
        var lines = File.ReadAllLines(path);
        FormatHeader.Check(lines.FirstOrDefault(), "compdse-delays", 1, path);
        if (lines[^1] != "end")
        {
            throw new CompDseException(
                ErrorCode.OtherProgram,
                "INET's results are cut off. Check the free disk space, and run again.",
                new(path)
            );
        }

        return [.. lines[1..^1].Select(Parse)];
    }

    /// <summary>
    /// The latency that INET gave the message of a worst case, in the run that replayed it in a folder.
    /// </summary>
    public static Duration LatencyOf(Replay replay, string folder)
    {
        var message = FlowReplays.WatchedRelease(replay);
        var deliveries = Read(folder)
            .FindAll(delivery => delivery.Message == message && delivery.Receiver == replay.Result.Index);
        if (deliveries is not [var delivery])
        {
            throw new CompDseException(
                ErrorCode.OtherProgram,
                $"INET did not deliver the message of {replay.Result.Reception}. If your templates limit its queues, enlarge them.",
                new(folder)
            );
        }

        // The latency of a burst counts from its first frame, and INET's delay from its last.
        var arrival = replay.Releases[message].Time + delivery.Delay;
        return new(arrival - replay.Result.Record.Sent);
    }

    private static InetDelivery Parse(string line)
    {
        var numbers = Array.ConvertAll(line.Split(' '), word => long.Parse(word, CultureInfo.InvariantCulture));
        return new(Message: (int)numbers[0], Receiver: (int)numbers[1], Delay: numbers[2]);
    }
}
