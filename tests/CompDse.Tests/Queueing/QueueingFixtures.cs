namespace CompDse.Tests;

internal static class QueueingFixtures
{
    public static readonly Centre Cpu = Centre.Named("cpu"),
        Disk = Centre.Named("disk"),
        Pause = Centre.Delay("pause");
    public static readonly JobClass Jobs = JobClass.Named("jobs");

    public static Distribution Exponential(double milliseconds) => Distribution.Exponential(milliseconds.Milliseconds);

    public static Route Visit(Centre centre, double milliseconds) =>
        Route.Empty.Visit(centre, milliseconds.Milliseconds);

    public static QueueingNetwork Open(double interval, Route route) =>
        QueueingNetwork.Named("net").Add(JobClass.Open("jobs", Exponential(interval)), route);

    public static QueueingNetwork Once(params Route[] routes) =>
        routes
            .Index()
            .Aggregate(QueueingNetwork.Named("net"), (next, route) =>
                next.Add(JobClass.Once($"job {route.Index}"), route.Item)
            );

    public static double Milliseconds(this Prediction prediction) => prediction.Read(Design.Makespan) / 1.Milliseconds;

    /// <summary>Networks whose mean response time in milliseconds theory gives.</summary>
    public static IEnumerable<(string Name, QueueingNetwork Network, double Response)> Solved()
    {
        yield return ("M/M/1", Open(10, Route.Empty.Visit(Cpu, Exponential(8))), 8 / (1 - 0.8));

        // Erlang's C for 3 servers and a load of 2.4.
        var last = Math.Pow(2.4, 3) / 6 / (1 - 0.8);
        yield return (
            "M/M/3",
            Open(10, Route.Empty.Visit(Centre.Named("cpu", 3), Exponential(24))),
            24 + (last / (1 + 2.4 + 2.88 + last) * 24 / (3 - 2.4))
        );

        // Pollaczek and Khinchine. A normal distribution around zero, truncated, has the same second moment.
        static double Single(double mean, double square) => mean + (square / 10 / (2 * (1 - (mean / 10))));
        yield return ("M/D/1", Open(10, Visit(Cpu, 7)), Single(7, 49));
        yield return (
            "M/Pareto/1",
            Open(10, Route.Empty.Visit(Cpu, Distribution.Pareto(7.Milliseconds))),
            Single(7, 49 * 9 / 8.0)
        );
        yield return (
            "M/normal/1",
            Open(10, Route.Empty.Visit(Cpu, Distribution.Normal(Duration.Zero, 8.Milliseconds))),
            Single(8 * Math.Sqrt(2 / Math.PI), 64)
        );

        // A pool of one token is a server whose service is all that is done with it.
        var thread = TokenPool.Named("thread", 1);
        yield return (
            "pool",
            Open(
                10,
                Route.Empty.Allocate(thread).Visit(Pause, Exponential(3)).Visit(Pause, 4.Milliseconds).Release(thread)
            ),
            Single(7, 49 + 9)
        );
        yield return (
            "fork",
            Open(
                10,
                Route.Empty.Fork(Route.Empty.Visit(Pause, Exponential(6)), Route.Empty.Visit(Pause, Exponential(3)))
            ),
            6 + 3 - 2
        );

        // Mean value analysis. A job visits the CPU five times, and the disk four.
        var demands = new[] { 5 * 2.0, 4 * 3.0 };
        var queues = new double[2];
        var response = 0.0;
        for (var users = 1; users <= 8; users++)
        {
            var times = demands.Zip(queues, (demand, queue) => demand * (1 + queue)).ToArray();
            response = times.Sum();
            queues = Array.ConvertAll(times, time => time * users / (50 + times.Sum()));
        }

        var loop = Route
            .Empty.Mark("again")
            .Visit(Cpu, Exponential(2))
            .Maybe(0.8, Route.Empty.Visit(Disk, Exponential(3)).GoTo("again"));
        yield return (
            "closed",
            QueueingNetwork.Named("net").Add(JobClass.Closed("jobs", 8, Exponential(50)), loop),
            response
        );
    }
}
