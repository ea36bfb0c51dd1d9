using System.Collections.Immutable;

namespace CompDse;

/// <summary>A step with its place in the network. Steps inside it follow it directly.</summary>
/// <param name="Step">What it does.</param>
/// <param name="Class">Whose route it is on.</param>
/// <param name="Subject">Its station, or the class that it starts.</param>
/// <param name="Column">Where it is drawn.</param>
/// <param name="Row">Likewise.</param>
internal sealed record GraphNode(Step Step, int Class, int Subject, int Column, int Row)
{
    /// <summary>A branch's alternatives; or else the next step, and then the first of each body.</summary>
    public int[] Targets { get; } =
        new int[
            Step.Kind switch
            {
                StepKind.Branch => Step.Bodies.Length,
                StepKind.Sink or StepKind.Return => 0,
                _ => 1 + Step.Bodies.Length,
            }
        ];

    /// <summary>For the end of a body, the fork or repetition that it belongs to.</summary>
    public int Owner { get; init; }

    public StepKind Kind => Step.Kind;
}

/// <summary>A queueing network as numbered steps, checked. Both back ends and the drawing work from it.</summary>
internal sealed class StepGraph
{
    private readonly Dictionary<string, int> _stations = [],
        _classes = [];
    private int _rows,
        _depth;

    public StepGraph(QueueingNetwork network)
    {
        Name = network.Name;
        if (network.Classes.IsEmpty)
            throw new CompDseException(ErrorCode.InvalidWorkload, $"the network '{Name}' has no jobs. Add a class.");

        foreach (var (jobs, _) in network.Classes)
            IndexOf(jobs);
        foreach (var (index, (jobs, route)) in network.Classes.Index())
        {
            var scope = new Scope(index);
            Sources.Add(
                Add(
                    new(StepKind.Source)
                    {
                        Name = jobs.Name,
                        Time = jobs.Gap,
                        Count = jobs.Population,
                    },
                    scope,
                    [],
                    0,
                    _rows++
                )
            );
            Body(route.Steps, (Sources[^1], 0), scope, StepKind.Sink, Nodes[^1].Row);
        }

        NetworkCheck.Run(this);
    }

    public string Name { get; }

    public List<GraphNode> Nodes { get; } = [];

    public List<Station> Stations { get; } = [];

    /// <summary>Those with a source come first.</summary>
    public List<JobClass> Classes { get; } = [];

    /// <summary>By class.</summary>
    public List<int> Sources { get; } = [];

    /// <summary>Whether a run ends with certain jobs, and not after a number of them.</summary>
    public bool Terminates => Classes.Exists(jobs => jobs.Source == JobSource.Once);

    /// <summary>
    /// A run gives the makespan in seconds, and then two figures for each station and for each class.
    /// </summary>
    public int FigureCount => 1 + (2 * (Stations.Count + Classes.Count));

    public int FigureOf(Probe probe)
    {
        if (probe.Kind is MeasureKind.ResponseTime or MeasureKind.Throughput)
        {
            return 1
                + (2 * (Stations.Count + Find(_classes, "job class")))
                + (probe.Kind == MeasureKind.Throughput ? 1 : 0);
        }
        if (
            probe.Kind is not (MeasureKind.Utilisation or MeasureKind.Population or MeasureKind.Makespan)
            || probe.Modes is not null
        )
        {
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                $"'{probe.Name}' is a measure of workloads. Take one of a centre, a pool or a job class."
            );
        }

        return probe.Kind == MeasureKind.Makespan ? 0
            : probe.Kind == MeasureKind.Population ? 2 + (2 * Find(_stations, "centre or pool"))
            : Stations[Find(_stations, "centre or pool")].IsLimited ? 1 + (2 * _stations[probe.Host!])
            : throw new CompDseException(
                ErrorCode.InvalidMeasure,
                $"'{probe.Host}' has no number of servers or tokens, and so no utilisation. Take its population."
            );

        int Find(Dictionary<string, int> known, string kind) =>
            known.TryGetValue(probe.Host!, out var index)
                ? index
                : throw Spelling.Unknown(kind, probe.Host!, known.Keys);
    }

    /// <summary>Stored files hold a digest of this, so what is written today must keep its spelling.</summary>
    public string Listing() =>
        string.Join(
            '\n',
            [
                .. Stations.Select(station =>
                    FormattableString.Invariant(
                        $"{(station is Centre ? "centre" : "pool")} {station.Capacity} {station.Name}"
                    )
                ),
                .. Classes.Select(jobs => $"{jobs.Source} {jobs.Name}"),
                .. Nodes.Select(node =>
                    FormattableString.Invariant(
                        $"{node.Kind} {node.Subject} {node.Step.Count} {node.Step.Time} {string.Join(' ', node.Targets)} "
                    ) + string.Join(' ', node.Step.Probabilities.Select(share => Figure.Exact(share)))
                ),
            ]
        );

    private int IndexOf(JobClass jobs)
    {
        if (_classes.TryAdd(jobs.Name, Classes.Count))
            Classes.Add(jobs);
        else if (Classes[_classes[jobs.Name]].Source != JobSource.None)
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"the class '{jobs}' has a source, so no job can start one of it. Give the started jobs another name."
            );
        }
        return _classes[jobs.Name];
    }

    private int IndexOf(Station station)
    {
        if (_stations.TryAdd(station.Name, Stations.Count))
            Stations.Add(station);
        return Stations[_stations[station.Name]] == station
            ? _stations[station.Name]
            : throw new CompDseException(
                ErrorCode.DuplicateName,
                $"there are two different centres or pools '{station}'. Declare it once, or rename one."
            );
    }

    private int Add(Step step, Scope scope, List<(int Node, int Slot)> from, int column, int row)
    {
        if (Nodes.Count >= Limits.StepsInANetwork)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the network '{Name}' has more than {Limits.StepsInANetwork} steps. Use Repeat, or split it."
            );
        }

        var subject =
            step.Station is { } station ? IndexOf(station)
            : step.Kind == StepKind.Start ? IndexOf(JobClass.Named(step.Name!))
            : 0;
        Nodes.Add(new(step, scope.Class, subject, column, row) { Owner = scope.Owner });
        Link(from, Nodes.Count - 1);
        return Nodes.Count - 1;
    }

    private void Link(List<(int Node, int Slot)> from, int to) =>
        from.ForEach(exit => Nodes[exit.Node].Targets[exit.Slot] = to);

    /// <returns>The first free column after it.</returns>
    private int Body(ImmutableList<Step> steps, (int Node, int Slot) from, Scope scope, StepKind end, int row)
    {
        var column = Nodes[from.Node].Column + 1;
        var exits = Sequence(steps, [from], scope, ref column, row);
        Add(new(end), scope, exits, column, row);
        foreach (var (label, jumps) in scope.Jumps)
        {
            Link(
                jumps,
                scope.Marks.TryGetValue(label, out var mark)
                    ? mark
                    : throw Spelling.Unknown(
                        "mark",
                        label,
                        scope.Marks.Keys,
                        "A jump cannot leave or enter a repetition, a fork or a started job."
                    )
            );
        }

        return column + 1;
    }

    /// <returns>The places from which the way goes on.</returns>
    private List<(int Node, int Slot)> Sequence(
        ImmutableList<Step> steps,
        List<(int Node, int Slot)> exits,
        Scope scope,
        ref int column,
        int row
    )
    {
        Limits.CheckNesting(++_depth);
        foreach (var step in steps)
        {
            if (step.Kind == StepKind.GoTo)
            {
                scope.Jumps.Add((step.Name!, exits));
                exits = [];
                continue;
            }

            var at = Add(step, scope, exits, column++, row);
            if (step.Kind == StepKind.Mark && !scope.Marks.TryAdd(step.Name!, at))
            {
                throw new CompDseException(
                    ErrorCode.DuplicateName,
                    $"a route has the mark '{step.Name}' twice. Rename one of the two."
                );
            }

            exits = step.Kind == StepKind.Branch ? [] : [(at, 0)];
            foreach (var (index, body) in step.Bodies.Index())
            {
                var end = Nodes[at].Column + 1;
                var lane =
                    step.Kind != StepKind.Start && (index == 0 || body.IsEmpty && step.Kind == StepKind.Branch)
                        ? row
                        : _rows++;
                if (step.Kind == StepKind.Branch)
                    exits.AddRange(Sequence(body, [(at, index)], scope, ref end, lane));
                else if (step.Kind == StepKind.Start)
                    Body(body, (at, 1), new(Nodes[at].Subject), StepKind.Sink, lane);
                else
                    end = Body(body, (at, 1 + index), new(scope.Class, at), StepKind.Return, lane);
                column = Math.Max(column, end);
            }
        }

        _depth--;
        return exits;
    }

    /// <summary>What one thread of a job runs through.</summary>
    private sealed record Scope(int Class, int Owner = 0)
    {
        public Dictionary<string, int> Marks { get; } = [];

        public List<(string Label, List<(int Node, int Slot)> From)> Jumps { get; } = [];
    }
}
