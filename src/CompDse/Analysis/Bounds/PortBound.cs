namespace CompDse;

/// <summary>
/// Bounds the delay of one traffic class at a port that serves by priority without preemption, and each class in order
/// of arrival. Times count from the start of a busy period, in picoseconds.
/// </summary>
/// <remarks>
/// Let α be the arrival curve of the class, αₕ the curve of the more urgent classes, B the blocking work and l the work
/// of the class's shortest frame. A frame that arrives at t starts at the latest at s(t), the least s for which
/// s ≥ B + α(t) − l + αₕ(s). Nothing interrupts it then, so its delay is at most s(t) + l − t. The bound is the largest
/// such delay in the longest busy period. This is the horizontal deviation between α and the service left to the class.
/// </remarks>
/// <param name="sameClass">The arrivals α of the class.</param>
/// <param name="higherClasses">The arrivals αₕ of the more urgent classes.</param>
/// <param name="blockingWork">The work B of the longest frame of a less urgent class.</param>
/// <param name="shortestFrameWork">
/// The work l. Of a given backlog, the shortest last frame starts the latest, so the greatest number of urgent frames
/// can overtake it.
/// </param>
internal sealed class PortBound(
    List<InputGroup> sameClass,
    List<InputGroup> higherClasses,
    double blockingWork,
    double shortestFrameWork
)
{
    // Near full load a busy period is very long, and the analysis gives up at these limits.
    private const int MostSteps = 20_000;
    private const int MostIterations = 20_000;

    /// <summary>A curve that is read this much before a reported step has not yet taken the step.</summary>
    private const double JustBeforeStep = 2 * ArrivalCurve.StepDelay;

    /// <summary>The longest time from a frame's arrival until the frame and its gap have left.</summary>
    /// <returns>Null if the port stays busy for too long to analyse.</returns>
    public double? Delay()
    {
        if (TimeToServe(blockingWork, [.. sameClass, .. higherClasses], notBefore: 0) is not { } busyPeriod)
            return null;

        var steps = StepsWithin(busyPeriod);
        if (steps.Count >= MostSteps)
            return null;

        // The curve α is linear between its steps and corners, so only arrivals at those need to be tried.
        var breakpoints = steps.Concat(CornersBetween(steps)).Order();
        return LongestDelayAt(breakpoints);
    }

    private static double WorkWithin(List<InputGroup> groups, double window)
    {
        var work = 0.0;
        foreach (var group in groups)
            work += group.WorkWithin(window);
        return work;
    }

    /// <summary>
    /// Finds by fixed-point iteration the first time at which the port has served a backlog, and also all that the
    /// interfering groups have brought by then.
    /// </summary>
    /// <returns>Null if the iteration does not converge.</returns>
    private static double? TimeToServe(double backlog, List<InputGroup> interfering, double notBefore)
    {
        var time = notBefore;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var demand = backlog + WorkWithin(interfering, time);
            if (demand <= time || interfering.Count == 0)
                return Math.Max(demand, time);

            time = Math.Ceiling(demand);
        }

        return null;
    }

    /// <summary>The steps of α and both ends of the busy period, in ascending order.</summary>
    private List<double> StepsWithin(double busyPeriod)
    {
        var curves = sameClass.SelectMany(group => group.Curves);
        var steps = curves.SelectMany(curve => curve.Steps(busyPeriod)).Take(MostSteps);
        return [.. steps.Append(0).Append(busyPeriod).Distinct().Order()];
    }

    /// <summary>The times at which line shaping stops limiting a group.</summary>
    private IEnumerable<double> CornersBetween(List<double> steps)
    {
        for (var index = 0; index + 1 < steps.Count; index++)
        {
            foreach (var group in sameClass)
            {
                var corner = group.CornerAfter(steps[index]);
                if (corner > steps[index] && corner < steps[index + 1])
                    yield return corner;
            }
        }
    }

    private double? LongestDelayAt(IEnumerable<double> ascendingArrivals)
    {
        var longestDelay = 0.0;
        var previousArrival = 0.0;
        var previousWork = WorkWithin(sameClass, 0);
        var previousStart = 0.0;
        foreach (var arrival in ascendingArrivals)
        {
            var work = WorkWithin(sameClass, arrival);
            var workAhead = blockingWork + work - shortestFrameWork;
            if (TimeToServe(workAhead, higherClasses, notBefore: previousStart) is not { } start)
                return null;

            var allowance = AllowanceBetween(previousArrival, previousWork, arrival);
            var delay = start + shortestFrameWork - arrival + allowance + ArrivalCurve.StepDelay;
            longestDelay = Math.Max(longestDelay, delay);

            previousArrival = arrival;
            previousWork = work;
            previousStart = start;
        }

        return longestDelay;
    }

    /// <summary>
    /// How much longer a frame may wait that arrives between two breakpoints, compared with a frame at the later one.
    /// Where work arrives more slowly than the port serves it, the earlier frame can wait longer by the difference, if
    /// a more urgent frame just overtakes it.
    /// </summary>
    private double AllowanceBetween(double previousArrival, double previousWork, double arrival)
    {
        if (higherClasses.Count == 0)
            return 0;

        var interval = arrival - previousArrival;
        var workBeforeStep = WorkWithin(sameClass, Math.Max(previousArrival, arrival - JustBeforeStep));
        var arrivedWork = Math.Min(interval, workBeforeStep - previousWork);
        return arrivedWork > 0 ? interval - arrivedWork : 0;
    }
}
