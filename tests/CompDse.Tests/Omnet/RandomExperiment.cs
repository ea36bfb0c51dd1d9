namespace CompDse.Tests;

/// <summary>
/// A seeded workload under several unrelated designs. Even seeds use round numbers, so that many events share an
/// instant and the order of scheduling decides. Odd seeds use awkward ones, so that every rounding counts. The recorded
/// results depend on the order of the random draws.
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
        var inAll = DrawBehaviours(processes, Mode.Named("all"));
        var inFewer = DrawBehaviours(processes[..^1], Mode.Named("fewer"));
        var workload = Workload.Of([.. inAll, .. inFewer]);
        var designs = Enumerable.Range(0, DesignsEach).Select(_ => DrawDesign(workload)).ToArray();

        var firstToSecond = Channel.Between(processes[0], processes[1]);
        var toStage = Channel.Between(processes[0], Stage);
        var fromStage = Channel.Between(Stage, processes[0]);
        return Experiment
            .From(designs[0])
            .Vary("design", Enumerable.Range(0, DesignsEach), (_, index) => designs[index])
            .Measure("interval", firstToSecond.MeanInterval)
            .Measure("transit", firstToSecond.MeanLatencyTo(firstToSecond))
            .Measure("reply", toStage.MaxLatencyTo(fromStage))
            .Measure("busy", Host.Named("h0").Utilisation);
    }

    // Every read is added after its write, so the workload cannot deadlock.
    private Behaviour[] DrawBehaviours(Process[] processes, Mode mode)
    {
        // The first process begins with the messages that the measures need.
        var behaviours = processes.Select(process => Behaviour.Of(process, mode)).ToArray();
        behaviours[0] = behaviours[0]
            .Write(processes[1], Size())
            .Write(processes[1], Size(), Cycles())
            .Write(Stage)
            .Read(Stage, Time());

        var unread = new List<(int From, int To)>();
        for (var count = _random.Next(40, 250); count > 0; count--)
        {
            var actor = _random.Next(behaviours.Length);
            var peer = _random.Next(behaviours.Length);
            var device = Pick(Devices);

            // A third of the choices are writes, a third are reads, and the rest involve no other process.
            var choice = _random.Next(12);
            if (choice < 4)
            {
                behaviours[actor] = behaviours[actor].Write(processes[peer], Size(), Cycles());
                unread.Add((actor, peer));
            }
            else if (choice < 8 && unread.Count > 0)
            {
                var message = Pick(unread);
                unread.Remove(message);
                behaviours[message.To] = behaviours[message.To]
                    .Read(processes[message.From], Cycles())
                    .Compute(Cycles());
            }
            else
            {
                behaviours[actor] = AddLocalEvents(behaviours[actor], device, mayListen: actor > 0);
            }
        }

        return [.. behaviours[..^1], .. DrawServerAndClients(behaviours[^1], mode)];
    }

    private Behaviour AddLocalEvents(Behaviour behaviour, Endpoint device, bool mayListen) =>
        _random.Next(6) switch
        {
            0 => behaviour.Sleep(Time()),
            1 => behaviour.SetTimer("t", Time()).Compute(Cycles()).WaitForTimer("t"),
            2 => behaviour.SetTimer("t", Time()),
            3 => behaviour.Write(device, Size(), Cycles()).Compute(Cycles()).Read(device, Time(), Cycles()),
            4 when mayListen => behaviour.Read(device, Time()),
            _ => behaviour.Compute(3 * Cycles()),
        };

    // One more process serves the last one and two clients of its own, which a relaxed order lets overtake each other.
    private Behaviour[] DrawServerAndClients(Behaviour last, Mode mode)
    {
        var server = Behaviour.Of(Server, mode);
        Behaviour[] clients = [last, Behaviour.Of(Process.Named("q0"), mode), Behaviour.Of(Process.Named("q1"), mode)];
        for (var count = _random.Next(6, 30); count > 0; count--)
        {
            ref var client = ref clients[_random.Next(clients.Length)];
            client = client.Write(Server, Size(), Cycles()).Read(Server, Cycles());
            server = server.Read(client.Process, Cycles()).Write(client.Process, Size(), Cycles());
        }

        return [server, .. clients];
    }

    private Design DrawDesign(Workload workload)
    {
        var platform = DrawPlatform();
        var design = workload
            .On(platform)
            .In(Pick(workload.Modes))
            .With(Stage.Delays, Share())
            .With(Server.Order, Pick([ReadOrder.Traced, ReadOrder.Relaxed]));
        foreach (var process in workload.Processes)
            design = Place(design, process, Pick(platform.Hosts));
        return design;
    }

    private Platform DrawPlatform()
    {
        var switches = new List<Switch>();
        var platform = Platform.Empty;
        for (var number = _random.Next(1, 5); number > 0; number--)
        {
            var added = Switch.Named($"s{number}").WithDelay(Time());
            platform = platform.Add(OneIn(2) ? added : added.WithModel(DrawDelayModel()));
            var links = _random.Next(1, 3);
            for (var link = 0; link < links && switches.Count > 0; link++)
                platform = platform.Link(added, Pick(switches), Time());
            switches.Add(added);
        }

        for (var number = _random.Next(4); number >= 0; number--)
        {
            var host = DrawHost($"h{number}");
            platform = platform.Add(host, on: Pick(switches));
            if (OneIn(4))
                platform = platform.Link(host, Pick(switches));
        }

        return platform;
    }

    private Host DrawHost(string name)
    {
        var coreCount = Pick([1, 1, 2, 3]);
        var frequencies = Enumerable.Range(0, coreCount).Select(_ => CoreFrequency()).ToList();
        var scheduler = DrawScheduler() with
        {
            WakeLatency = Overhead().TotalPicoseconds,
            TimerLatency = Overhead().TotalPicoseconds,
            RemoteWakeCost = Pick([Duration.Zero, Time() / 10]).TotalPicoseconds,
        };
        return Host.Named(name)
            .WithCores(frequencies)
            .WithScheduler(new(scheduler))
            .WithContextSwitch(Overhead())
            .WithLocalDelay(Pick([Duration.Zero, Time()]));
    }

    private SchedulerSpec DrawScheduler() =>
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
                PullsWhenIdle = OneIn(2),
                HotTime = Pick([Duration.Zero, Time()]).TotalPicoseconds,
                WakesInSync = OneIn(2),
                KeepsLag = OneIn(2),
            },
        };

    private DelayModel DrawDelayModel()
    {
        var time = Time();
        var rate = RoundOrAwkward(80 << _random.Next(3), 50_000, 999_999).Mbps;
        return _random.Next(9) switch
        {
            0 => DelayModel.ConstantDelay(time),
            1 => DelayModel.ConstantBandwidth(rate),
            2 or 3 => DelayModel.Congestion(time, rate),
            4 or 5 => DelayModel.LatencyRate(time, rate),
            _ => DelayModel.Ethernet(rate, time, Pick([302.Bytes, 1500.Bytes]), Pick([0.Bytes, 28.Bytes])),
        };
    }

    private Design Place(Design design, Process process, Host host)
    {
        var cores = Enumerable.Range(0, host.CoreFrequencies.Count).Where(_ => OneIn(2)).ToList();
        var isBound = cores.Count > 0 && OneIn(2);
        return design
            .Map(process, host)
            .With(process.Affinity, isBound ? CoreSet.Of(cores) : CoreSet.Any)
            .With(process.Priority, _random.Next(4))
            .With(process.Nice, Pick([0, 0, _random.Next(-20, 20)]))
            .With(process.Work, Share());
    }

    private T Pick<T>(IReadOnlyList<T> options) => options[_random.Next(options.Count)];

    private bool OneIn(int outcomes) => _random.Next(outcomes) == 0;

    /// <summary>
    /// The round number under an even seed, and a drawn number with three decimals under an odd seed.
    /// </summary>
    private decimal RoundOrAwkward(int round, int leastThousandths, int mostThousandths) =>
        seed % 2 == 0 ? round : _random.Next(leastThousandths, mostThousandths) / 1000m;

    private long Cycles() => OneIn(5) ? 0 : (long)(1000 * RoundOrAwkward(10 * _random.Next(1, 4), 1, 90_000));

    private Frequency CoreFrequency() => RoundOrAwkward(1000 << _random.Next(2), 700_000, 3_300_000).MHz;

    private Duration Time() => RoundOrAwkward(10 * _random.Next(4), 0, 80_000).Microseconds;

    private Duration Overhead() => OneIn(3) ? Time() / 10 : Duration.Zero;

    private DataSize Size() => RoundOrAwkward(400 * _random.Next(3), 0, 3_000_000).Bytes;

    private Ratio Share() => Pick([100, 100, RoundOrAwkward(200, 30_000, 170_000)]).Percent;
}
