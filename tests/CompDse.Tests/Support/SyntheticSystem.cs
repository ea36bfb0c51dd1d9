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
    private readonly Random _random = new(seed);
    private readonly long[] _now = new long[processes];
    private readonly List<(long Time, string Row)>[] _execution =
    [
        .. Enumerable.Range(0, hosts).Select(_ => new List<(long, string)>()),
    ];
    private readonly List<(long Time, string Row)>[] _status =
    [
        .. Enumerable.Range(0, hosts).Select(_ => new List<(long, string)>()),
    ];

    /// <returns>The traced time.</returns>
    public Duration Write(string folder)
    {
        var pairs = Enumerable
            .Range(0, processes)
            .Select(process => (From: process, To: (process + 1) % processes))
            .ToHashSet();
        while (pairs.Count < channels)
        {
            var from = _random.Next(processes);
            pairs.Add((from, (from + _random.Next(1, processes)) % processes));
        }

        var ordered = pairs.Order().ToList();
        Everyone("start");
        for (var message = 0; message < messages; message++)
            Exchange(message, ordered[message < ordered.Count ? message : _random.Next(ordered.Count)]);
        Everyone("end");

        for (var host = 0; host < hosts; host++)
        {
            var path = Directory.CreateDirectory(Path.Combine(folder, "production", $"h{host}")).FullName;
            Save(
                Path.Combine(path, "execution.csv"),
                "ts,process,function,location,class,id,size,duration,src,dst",
                _execution[host]
            );
            Save(Path.Combine(path, "status.csv"), "start,end,process,state,core,frequency", _status[host]);
        }

        return _now.Max().Nanoseconds;
    }

    private static void Save(string path, string header, List<(long Time, string Row)> rows) =>
        File.WriteAllLines(path, rows.OrderBy(row => row.Time).Select(row => row.Row).Prepend(header));

    private static string Seconds(long nanoseconds) =>
        (nanoseconds / 1e9m).ToString("F9", CultureInfo.InvariantCulture);

    private void Exchange(int message, (int From, int To) channel)
    {
        Work(channel.From, Exponential(200_000));
        if (_random.Next(20) == 0)
            UseTimer(channel.From, $"t{message},,", _random.Next(100_000, 2_000_000));

        var fields = $"m{message},{32 << _random.Next(7)},,{Address(channel.From)},{Address(channel.To)}";
        Call(channel.From, "send", $"send,{fields}", _random.Next(2_000, 9_000));
        _now[channel.To] = Math.Max(
            _now[channel.To],
            _now[channel.From] + (channel.From % hosts == channel.To % hosts ? 0 : 50_000)
        );
        Call(channel.To, "receive", $"receive,{fields}", _random.Next(2_000, 9_000));
        Work(channel.To, Exponential(50_000));
    }

    private void UseTimer(int process, string id, long duration)
    {
        var due = _now[process] + duration;
        Call(process, "set_timer", $"trigger,{id}{Seconds(duration)},,", 0);
        Work(process, _random.Next(1_000, 300_000));
        _now[process] = Math.Max(_now[process], due);
        Call(process, "on_timer", $"handler,{id}{Seconds(duration)},,", 0);
        Work(process, _random.Next(1_000, 20_000));
    }

    private long Exponential(double mean) => 1_000 + (long)(-mean * Math.Log(1 - _random.NextDouble()));

    private string Address(int process) => $"10.0.0.{(process % hosts) + 1}:{20_000 + process}";

    private void Everyone(string location)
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

    private void Record(int process, string fields) =>
        _execution[process % hosts].Add((_now[process], $"{Seconds(_now[process])},p{process:000},{fields}"));

    private void Work(int process, long duration)
    {
        var start = _now[process];
        _now[process] += duration;
        _status[process % hosts]
            .Add(
                (
                    start,
                    $"{Seconds(start)},{Seconds(_now[process])},p{process:000},running,{process / hosts},2000000000"
                )
            );
    }
}
