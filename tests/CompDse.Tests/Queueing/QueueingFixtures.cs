namespace CompDse.Tests;

/// <summary>Small queueing networks for tests. All times are in milliseconds.</summary>
internal static class QueueingFixtures
{
    public static readonly Centre Cpu = Centre.Named("cpu");
    public static readonly Centre Disk = Centre.Named("disk");
    public static readonly Centre Pause = Centre.Delay("pause");
    public static readonly JobClass Jobs = JobClass.Named("jobs");

    /// <summary>The mean time between the arrivals of the open networks in <see cref="Solved"/>.</summary>
    private const double Interval = 10;

    public static Distribution Exponential(double milliseconds) => Distribution.Exponential(milliseconds.Milliseconds);

    /// <summary>A route of one visit that takes a constant time.</summary>
    public static Route Visit(Centre centre, double milliseconds) =>
        Route.Empty.Visit(centre, milliseconds.Milliseconds);

    /// <summary>A network whose jobs arrive in a Poisson process with this mean interval.</summary>
    public static QueueingNetwork Open(double interval, Route route) =>
        QueueingNetwork.Named("net").Add(JobClass.Open("jobs", Exponential(interval)), route);

    /// <summary>A network with a single job for each route. The jobs are named "job 0", "job 1" and so on.</summary>
    public static QueueingNetwork Once(params Route[] routes)
    {
        var network = QueueingNetwork.Named("net");
        foreach (var (index, route) in routes.Index())
            network = network.Add(JobClass.Once($"job {index}"), route);
        return network;
    }

    /// <summary>The prediction's makespan in milliseconds.</summary>
    public static double Milliseconds(this Prediction prediction) => prediction.Read(Design.Makespan) / 1.Milliseconds;

    /// <summary>Networks for which theory gives the mean response time.</summary>
    public static IEnumerable<(string Name, QueueingNetwork Network, double Response)> Solved()
    {
        yield return ("M/M/1", OpenQueue(Cpu, Exponential(8)), 8 / (1 - 0.8));

        // Erlang's C formula gives the probability of waiting, here for 3 servers and a load of 2.4.
        var allServersBusy = Math.Pow(2.4, 3) / 6 / (1 - 0.8);
        var waitingProbability = allServersBusy / (1 + 2.4 + 2.88 + allServersBusy);
        var threeServers = OpenQueue(Centre.Named("cpu", 3), Exponential(24));
        yield return ("M/M/3", threeServers, 24 + (waitingProbability * 24 / (3 - 2.4)));

        yield return ("M/D/1", OpenQueue(Cpu, 7.Milliseconds), PollaczekKhinchine(mean: 7, secondMoment: 49));

        var pareto = OpenQueue(Cpu, Distribution.Pareto(7.Milliseconds));
        yield return ("M/Pareto/1", pareto, PollaczekKhinchine(mean: 7, secondMoment: 49 * 9 / 8.0));

        // Truncating a normal distribution at its mean of zero leaves its second moment as it is.
        var normal = OpenQueue(Cpu, Distribution.Normal(Duration.Zero, 8.Milliseconds));
        yield return ("M/normal/1", normal, PollaczekKhinchine(mean: 8 * Math.Sqrt(2 / Math.PI), secondMoment: 64));

        // A pool of one token is a server whose service is all that a job does while it holds the token.
        var thread = TokenPool.Named("thread", 1);
        var holding = Route
            .Empty.Allocate(thread)
            .Visit(Pause, Exponential(3))
            .Visit(Pause, 4.Milliseconds)
            .Release(thread);
        yield return ("pool", Open(Interval, holding), PollaczekKhinchine(mean: 7, secondMoment: 49 + 9));

        // The longer of two times is their sum less the shorter, whose mean is 2 here.
        var fork = Route.Empty.Fork(Route.Empty.Visit(Pause, Exponential(6)), Route.Empty.Visit(Pause, Exponential(3)));
        yield return ("fork", Open(Interval, fork), 6 + 3 - 2);

        // On average, a job visits the CPU five times and the disk four times.
        var loop = Route
            .Empty.Mark("again")
            .Visit(Cpu, Exponential(2))
            .Maybe(0.8, Route.Empty.Visit(Disk, Exponential(3)).GoTo("again"));
        var closed = QueueingNetwork.Named("net").Add(JobClass.Closed("jobs", 8, Exponential(50)), loop);
        yield return ("closed", closed, MeanValueAnalysis(demands: [5 * 2.0, 4 * 3.0], population: 8, thinkTime: 50));
    }

    private static QueueingNetwork OpenQueue(Centre centre, Distribution service) =>
        Open(Interval, Route.Empty.Visit(centre, service));

    /// <summary>The mean response time of an M/G/1 queue, from the first two moments of its service time.</summary>
    private static double PollaczekKhinchine(double mean, double secondMoment)
    {
        var utilisation = mean / Interval;
        return mean + (secondMoment / Interval / (2 * (1 - utilisation)));
    }

    /// <summary>The mean response time of a closed network that has a single server for each demand.</summary>
    private static double MeanValueAnalysis(double[] demands, int population, double thinkTime)
    {
        var queueLengths = new double[demands.Length];
        var response = 0.0;
        for (var users = 1; users <= population; users++)
        {
            var residenceTimes = demands.Zip(queueLengths, (demand, queue) => demand * (1 + queue)).ToArray();
            response = residenceTimes.Sum();
            queueLengths = Array.ConvertAll(residenceTimes, time => time * users / (thinkTime + response));
        }

        return response;
    }
}
