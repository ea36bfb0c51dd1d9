namespace CompDse.Tests;

/// <summary>
/// A seeded workload under several unrelated designs. Even seeds use round numbers, so that many events share an
/// instant and the order of scheduling decides. Odd seeds use awkward ones, so that every rounding counts.
/// </summary>
internal sealed class RandomExperiment(int seed)
{
    public const int DesignsEach = 8;

    private static readonly Endpoint[] Devices = [Stage, Endpoint.Named("robot")];

    private static readonly Process Server = Process.Named("server");

    private readonly Random _random = new(seed);

    public static Experiment Create(int seed) => new RandomExperiment(seed).Create();

    private Experiment Create()
    {
        var processes = Enumerable.Range(0, _random.Next(3, 10)).Select(n => Process.Named($"p{n}")).ToArray();
        var workload = Workload.Of([
            .. Behaviours(processes, Mode.Named("all")),
            .. Behaviours(processes[..^1], Mode.Named("fewer")),
        ]);
        var designs = Enumerable.Range(0, DesignsEach).Select(_ => Design(workload)).ToArray();
        var first = Channel.Between(processes[0], processes[1]);
        var second = Channel.Between(Stage, processes[0]);
        return Experiment
            .From(designs[0])
            .Vary("design", Enumerable.Range(0, DesignsEach), (_, at) => designs[at])
            .Measure("interval", first.MeanInterval)
            .Measure("transit", first.MeanLatencyTo(first))
            .Measure("reply", Channel.Between(processes[0], Stage).MaxLatencyTo(second))
            .Measure("busy", Host.Named("h0").Utilisation);
    }

    // Every read is added after its write, so the workload cannot deadlock.
    private Behaviour[] Behaviours(Process[] processes, Mode mode)
    {
        var all = processes.Select(process => Behaviour.Of(process, mode)).ToArray();
        var unread = new List<(int From, int To)>();
        all[0] = all[0]
            .Write(processes[1], Size())
            .Write(processes[1], Size(), Cycles())
            .Write(Stage)
            .Read(Stage, Time());
        for (var count = _random.Next(40, 250); count > 0; count--)
        {
            var p = _random.Next(all.Length);
            var other = _random.Next(all.Length);
            var device = Pick(Devices);
            var choice = _random.Next(12);
            if (choice < 4)
            {
                all[p] = all[p].Write(processes[other], Size(), Cycles());
                unread.Add((p, other));
            }
            else if (choice < 8 && unread.Count > 0)
            {
                var message = Pick(unread);
                unread.Remove(message);
                all[message.To] = all[message.To].Read(processes[message.From], Cycles()).Compute(Cycles());
            }
            else
            {
                all[p] = Alone(all[p], device, mayListen: p > 0);
            }
        }

        return [.. all[..^1], .. ServerAndClients(all[^1], mode)];
    }

    // One more process serves the last one and two clients of its own, which a relaxed order lets overtake each other.
    private Behaviour[] ServerAndClients(Behaviour last, Mode mode)
    {
        var server = Behaviour.Of(Server, mode);
        Behaviour[] clients = [last, Behaviour.Of(Process.Named("q0"), mode), Behaviour.Of(Process.Named("q1"), mode)];
        for (var count = _random.Next(6, 30); count > 0; count--)
        {
            var at = _random.Next(clients.Length);
            clients[at] = clients[at].Write(Server, Size(), Cycles()).Read(Server, Cycles());
            server = server.Read(clients[at].Process, Cycles()).Write(clients[at].Process, Size(), Cycles());
        }

        return [server, .. clients];
    }

    private SchedulerSpec Policy() =>
        _random.Next(5) switch
        {
            0 => new(SchedulerKind.Fifo),
            1 => new(SchedulerKind.Priority),
            2 => new(SchedulerKind.RoundRobin, (Time() + 10.Microseconds).TotalPicoseconds),
            _ => new(SchedulerKind.Fair, (Time() + 5.Microseconds).TotalPicoseconds)
            {
                Tick = (Time() + 10.Microseconds).TotalPicoseconds,
                Phase = Time().TotalPicoseconds,
                Packing = Time().TotalPicoseconds,
                PullsWhenIdle = _random.Next(2) == 0,
            },
        };

    private DelayModel Model() =>
        (Time(), Either(80 << _random.Next(3), 50_000, 999_999).Mbps, _random.Next(9)) switch
        {
            (var time, _, 0) => DelayModel.ConstantDelay(time),
            (_, var rate, 1) => DelayModel.ConstantBandwidth(rate),
            (var time, var rate, < 4) => DelayModel.Congestion(time, rate),
            (var time, var rate, < 6) => DelayModel.LatencyRate(time, rate),
            var (time, rate, _) => DelayModel.Ethernet(
                rate,
                time,
                Pick([302.Bytes, 1500.Bytes]),
                Pick([0.Bytes, 28.Bytes])
            ),
        };

    private Duration Overhead() => _random.Next(3) == 0 ? Time() / 10 : Duration.Zero;

    private Design Place(Design design, Process process, Host host)
    {
        var cores = Enumerable.Range(0, host.CoreFrequencies.Count).Where(_ => _random.Next(2) == 0).ToList();
        return design
            .Map(process, host)
            .With(process.Affinity, cores.Count > 0 && _random.Next(2) == 0 ? CoreSet.Of(cores) : CoreSet.Any)
            .With(process.Priority, _random.Next(4))
            .With(process.Nice, Pick([0, 0, _random.Next(-20, 20)]))
            .With(process.Work, Share());
    }

    private Behaviour Alone(Behaviour behaviour, Endpoint device, bool mayListen) =>
        _random.Next(6) switch
        {
            0 => behaviour.Sleep(Time()),
            1 => behaviour.SetTimer("t", Time()).Compute(Cycles()).WaitForTimer("t"),
            2 => behaviour.SetTimer("t", Time()),
            3 => behaviour.Write(device, Size(), Cycles()).Compute(Cycles()).Read(device, Time(), Cycles()),
            4 when mayListen => behaviour.Read(device, Time()),
            _ => behaviour.Compute(3 * Cycles()),
        };

    private Design Design(Workload workload)
    {
        var switches = new List<Switch>();
        var platform = Platform.Empty;
        for (var count = _random.Next(1, 5); count > 0; count--)
        {
            var next = Switch.Named($"s{count}").WithDelay(Time());
            platform = platform.Add(_random.Next(2) == 0 ? next : next.WithModel(Model()));
            for (var links = _random.Next(1, 3); links > 0 && switches.Count > 0; links--)
                platform = platform.Link(next, Pick(switches), Time());
            switches.Add(next);
        }

        for (var count = _random.Next(4); count >= 0; count--)
        {
            var host = Host.Named($"h{count}")
                .WithCores(
                    Enumerable
                        .Range(0, Pick([1, 1, 2, 3]))
                        .Select(_ => Either(1000 << _random.Next(2), 700_000, 3_300_000).MHz)
                )
                .WithScheduler(
                    new(
                        Policy() with
                        {
                            WakeLatency = Overhead().TotalPicoseconds,
                            TimerLatency = Overhead().TotalPicoseconds,
                        }
                    )
                )
                .WithContextSwitch(Overhead())
                .WithLocalDelay(Pick([Duration.Zero, Time()]));
            platform = platform.Add(host, on: Pick(switches));
            platform = _random.Next(4) == 0 ? platform.Link(host, Pick(switches)) : platform;
        }

        var design = workload.On(platform).In(Pick(workload.Modes)).With(Stage.Delays, Share());
        design = design.With(Server.Order, Pick([ReadOrder.Traced, ReadOrder.Relaxed]));
        return workload.Processes.Aggregate(design, (next, process) => Place(next, process, Pick(platform.Hosts)));
    }

    private T Pick<T>(IReadOnlyList<T> options) => options[_random.Next(options.Count)];

    private decimal Either(int round, int leastThousandths, int mostThousandths) =>
        seed % 2 == 0 ? round : _random.Next(leastThousandths, mostThousandths) / 1000m;

    private long Cycles() => _random.Next(5) == 0 ? 0 : (long)(1000 * Either(10 * _random.Next(1, 4), 1, 90_000));

    private Duration Time() => Either(10 * _random.Next(4), 0, 80_000).Microseconds;

    private DataSize Size() => Either(400 * _random.Next(3), 0, 3_000_000).Bytes;

    private Ratio Share() => Pick([100, 100, Either(200, 30_000, 170_000)]).Percent;
}
