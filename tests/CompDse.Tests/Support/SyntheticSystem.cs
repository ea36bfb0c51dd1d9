using System.Globalization;

namespace CompDse.Tests;

/// <summary>
/// Writes the traces of a made-up system in which every process has a 2 GHz core to itself and a message between hosts
/// takes exactly 50 us. So the design as traced must take the traced time. The defaults are the size of a lithography
/// scanner.
/// </summary>
internal sealed class SyntheticSystem(
    int hosts = 8,
    int processes = 445,
    int channels = 2057,
    int messages = 303_497,
    int seed = 1
)
{
    // All times are in nanoseconds.
    private const long NetworkDelay = 50_000;
    private const long MeanWorkBeforeSend = 200_000;
    private const long MeanWorkAfterReceive = 50_000;
    private const long LeastWork = 1_000;
    private const int MessagesPerTimer = 20;

    private const string ExecutionHeader = "ts,process,function,location,class,id,size,duration,src,dst";
    private const string StatusHeader = "start,end,process,state,core,frequency";

    private readonly Random _random = new(seed);
    private readonly long[] _clockByProcess = new long[processes];
    private readonly List<Row>[] _executionRowsByHost = [.. Enumerable.Range(0, hosts).Select(_ => new List<Row>())];
    private readonly List<Row>[] _statusRowsByHost = [.. Enumerable.Range(0, hosts).Select(_ => new List<Row>())];

    /// <returns>The traced time.</returns>
    public Duration Write(string folder)
    {
        var ends = ChooseChannels();
        RecordMainOfAll("start");
        for (var message = 0; message < messages; message++)
        {
            // The first messages use every channel once.
            var channel = message < ends.Count ? message : _random.Next(ends.Count);
            Exchange(message, ends[channel].Sender, ends[channel].Receiver);
        }

        RecordMainOfAll("end");

        for (var host = 0; host < hosts; host++)
        {
            var hostFolder = Directory.CreateDirectory(Path.Combine(folder, "production", $"h{host}")).FullName;
            Save(Path.Combine(hostFolder, "execution.csv"), ExecutionHeader, _executionRowsByHost[host]);
            Save(Path.Combine(hostFolder, "status.csv"), StatusHeader, _statusRowsByHost[host]);
        }

        return _clockByProcess.Max().Nanoseconds;
    }

    private static void Save(string path, string header, List<Row> rows) =>
        File.WriteAllLines(path, rows.OrderBy(row => row.Time).Select(row => row.Text).Prepend(header));

    private static string Seconds(long nanoseconds) =>
        (nanoseconds / 1e9m).ToString("F9", CultureInfo.InvariantCulture);

    /// <summary>Returns a ring through all processes, filled up with random channels.</summary>
    private List<(int Sender, int Receiver)> ChooseChannels()
    {
        var ends = new HashSet<(int Sender, int Receiver)>();
        for (var process = 0; process < processes; process++)
            ends.Add((process, (process + 1) % processes));

        while (ends.Count < channels)
        {
            var sender = _random.Next(processes);
            var receiver = (sender + _random.Next(1, processes)) % processes;
            ends.Add((sender, receiver));
        }

        return [.. ends.Order()];
    }

    private void Exchange(int message, int sender, int receiver)
    {
        Work(sender, DrawWork(MeanWorkBeforeSend));
        if (_random.Next(MessagesPerTimer) == 0)
            UseTimer(sender, $"t{message}", duration: _random.Next(100_000, 2_000_000));

        // A size is a power of two from 32 to 2048 bytes.
        var size = 32 << _random.Next(7);
        var fields = $"m{message},{size},,{AddressOf(sender)},{AddressOf(receiver)}";
        Call(sender, "send", $"send,{fields}", duration: _random.Next(2_000, 9_000));

        var delay = HostOf(sender) == HostOf(receiver) ? 0 : NetworkDelay;
        WaitUntil(receiver, _clockByProcess[sender] + delay);
        Call(receiver, "receive", $"receive,{fields}", duration: _random.Next(2_000, 9_000));
        Work(receiver, DrawWork(MeanWorkAfterReceive));
    }

    private void UseTimer(int process, string id, long duration)
    {
        var due = _clockByProcess[process] + duration;
        var fields = $"{id},,{Seconds(duration)},,";
        Call(process, "set_timer", $"trigger,{fields}", duration: 0);
        Work(process, duration: _random.Next(1_000, 300_000));

        WaitUntil(process, due);
        Call(process, "on_timer", $"handler,{fields}", duration: 0);
        Work(process, duration: _random.Next(1_000, 20_000));
    }

    /// <summary>Draws a time that exceeds <see cref="LeastWork"/> by an exponential amount with this mean.</summary>
    private long DrawWork(double mean) => LeastWork + (long)(-mean * Math.Log(1 - _random.NextDouble()));

    private int HostOf(int process) => process % hosts;

    private string AddressOf(int process) => $"10.0.0.{HostOf(process) + 1}:{20_000 + process}";

    private void WaitUntil(int process, long time) =>
        _clockByProcess[process] = Math.Max(_clockByProcess[process], time);

    private void RecordMainOfAll(string location)
    {
        for (var process = 0; process < processes; process++)
            Record(process, $"main,{location},,,,,,");
    }

    private void Call(int process, string function, string fields, long duration)
    {
        Record(process, $"{function},start,{fields}");
        if (duration > 0)
            Work(process, duration);
        Record(process, $"{function},end,{fields}");
    }

    private void Record(int process, string fields)
    {
        var now = _clockByProcess[process];
        _executionRowsByHost[HostOf(process)].Add(new Row(now, $"{Seconds(now)},p{process:000},{fields}"));
    }

    private void Work(int process, long duration)
    {
        var start = _clockByProcess[process];
        var end = start + duration;
        _clockByProcess[process] = end;

        var core = process / hosts;
        var text = $"{Seconds(start)},{Seconds(end)},p{process:000},running,{core},2000000000";
        _statusRowsByHost[HostOf(process)].Add(new Row(start, text));
    }

    /// <summary>A line of a CSV file, with the time by which the lines are sorted.</summary>
    private readonly record struct Row(long Time, string Text);
}
