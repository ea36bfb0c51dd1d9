using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// Turns the nested routes of a queueing network into the linked nodes of a <see cref="StepGraph"/>, and gives each
/// node a column and a row in the drawing.
/// </summary>
internal sealed class StepGraphBuilder(QueueingNetwork network)
{
    private int _rowCount;
    private int _nestingDepth;

    public List<GraphNode> Nodes { get; } = [];

    public List<Station> Stations { get; } = [];

    public List<JobClass> Classes { get; } = [];

    /// <summary>The index of each class's source node.</summary>
    public List<int> Sources { get; } = [];

    /// <summary>The index in <see cref="Stations"/> of each station, by its name.</summary>
    public Dictionary<string, int> StationIndices { get; } = [];

    /// <summary>The index in <see cref="Classes"/> of each class, by its name.</summary>
    public Dictionary<string, int> ClassIndices { get; } = [];

    public void AddRoutes()
    {
        // The classes that have a source are numbered first, so that a class's index is also its index in Sources.
        foreach (var (jobClass, _) in network.Classes)
            RegisterClass(jobClass);

        foreach (var (jobClass, route) in network.Classes)
            AddRoute(jobClass, route);
    }

    private void AddRoute(JobClass jobClass, Route route)
    {
        var scope = new Scope(ClassIndices[jobClass.Name]);
        var row = AddRow();
        var sourceStep = new Step(StepKind.Source)
        {
            Name = jobClass.Name,
            Time = jobClass.TimeAtSource,
            Count = jobClass.Population,
        };

        var source = AddNode(sourceStep, scope, incoming: [], column: 0, row);
        Sources.Add(source);
        AddScope(route.Steps, new Exit(source, GraphNode.NextSlot), scope, StepKind.Sink, row);
    }

    /// <summary>Adds the steps of a scope and the sink or return that ends them, and links the scope's jumps.</summary>
    /// <returns>The first free column after the scope.</returns>
    private int AddScope(ImmutableList<Step> steps, Exit incoming, Scope scope, StepKind endKind, int row)
    {
        var column = Nodes[incoming.Node].Column + 1;
        var exits = AddSequence(steps, [incoming], scope, ref column, row);
        AddNode(new Step(endKind), scope, exits, column, row);

        foreach (var jump in scope.Jumps)
            Link(jump.Exits, scope.NodeOfMark(jump.Label));
        return column + 1;
    }

    /// <summary>Adds steps one after another, and moves <paramref name="column"/> past them.</summary>
    /// <returns>The exits that must be linked to whatever follows the steps.</returns>
    private List<Exit> AddSequence(ImmutableList<Step> steps, List<Exit> incoming, Scope scope, ref int column, int row)
    {
        _nestingDepth++;
        Limits.CheckNesting(_nestingDepth);

        var exits = incoming;
        foreach (var step in steps)
        {
            // A jump gets no node. The exits before it are linked to its mark once all marks are known.
            if (step.Kind == StepKind.GoTo)
            {
                scope.Jumps.Add(new Jump(step.Name!, exits));
                exits = [];
                continue;
            }

            var node = AddNode(step, scope, exits, column, row);
            column++;
            if (step.Kind == StepKind.Mark)
                scope.AddMark(step.Name!, node);

            if (step.Kind == StepKind.Branch)
            {
                exits = AddAlternatives(node, scope, ref column);
                continue;
            }

            if (step.Kind == StepKind.Start)
                AddStartedJob(node);
            else if (step.Kind is StepKind.Fork or StepKind.Repeat)
                AddThreads(node, ref column);
            exits = [new Exit(node, GraphNode.NextSlot)];
        }

        _nestingDepth--;
        return exits;
    }

    /// <summary>Adds the alternatives of a branch, and moves <paramref name="column"/> past the longest.</summary>
    /// <returns>The exits of all alternatives.</returns>
    private List<Exit> AddAlternatives(int branchIndex, Scope scope, ref int column)
    {
        var branch = Nodes[branchIndex];
        var exits = new List<Exit>();
        foreach (var (slot, alternative) in branch.Step.Bodies.Index())
        {
            var row = slot == 0 || alternative.IsEmpty ? branch.Row : AddRow();
            var endColumn = branch.Column + 1;
            exits.AddRange(AddSequence(alternative, [new Exit(branchIndex, slot)], scope, ref endColumn, row));
            column = Math.Max(column, endColumn);
        }

        return exits;
    }

    /// <summary>Adds the route of the job that a node starts, in a row of its own.</summary>
    private void AddStartedJob(int startIndex)
    {
        var start = Nodes[startIndex];
        var scope = new Scope(jobClass: start.Subject);
        AddScope(start.Step.Bodies[0], new Exit(startIndex, GraphNode.FirstBodySlot), scope, StepKind.Sink, AddRow());
    }

    /// <summary>
    /// Adds the branches of a fork or the body of a repetition, and moves <paramref name="column"/> past the longest.
    /// </summary>
    private void AddThreads(int ownerIndex, ref int column)
    {
        var owner = Nodes[ownerIndex];
        foreach (var (index, body) in owner.Step.Bodies.Index())
        {
            var row = index == 0 ? owner.Row : AddRow();
            var incoming = new Exit(ownerIndex, GraphNode.FirstBodySlot + index);
            var endColumn = AddScope(body, incoming, new Scope(owner.Class, ownerIndex), StepKind.Return, row);
            column = Math.Max(column, endColumn);
        }
    }

    /// <summary>Adds a node for a step, and links the incoming exits to it.</summary>
    /// <returns>The node's index.</returns>
    private int AddNode(Step step, Scope scope, List<Exit> incoming, int column, int row)
    {
        if (Nodes.Count >= Limits.StepsInANetwork)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the network '{network.Name}' has more than {Limits.StepsInANetwork} steps. Use Repeat, or split it."
            );
        }

        var index = Nodes.Count;
        var subject = RegisterSubject(step);
        Nodes.Add(new GraphNode(step, scope.JobClass, subject, column, row) { Owner = scope.Owner });
        Link(incoming, index);
        return index;
    }

    private int AddRow() => _rowCount++;

    private void Link(List<Exit> exits, int target)
    {
        foreach (var exit in exits)
            Nodes[exit.Node].Targets[exit.Slot] = target;
    }

    /// <returns>
    /// The step's <see cref="GraphNode.Subject"/>, which is zero if it has no station and starts no job.
    /// </returns>
    private int RegisterSubject(Step step)
    {
        if (step.Station is { } station)
            return RegisterStation(station);
        if (step.Kind == StepKind.Start)
            return RegisterClass(JobClass.Named(step.Name!));
        return 0;
    }

    /// <summary>Numbers a class unless it has an index already, and returns the index.</summary>
    private int RegisterClass(JobClass jobClass)
    {
        if (!ClassIndices.TryGetValue(jobClass.Name, out var index))
        {
            index = Classes.Count;
            ClassIndices.Add(jobClass.Name, index);
            Classes.Add(jobClass);
        }
        else if (Classes[index].Source != JobSource.None)
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"the class '{jobClass}' has a source, so no job can start one of it. "
                    + "Give the started jobs another name."
            );
        }

        return index;
    }

    /// <summary>Numbers a station unless it has an index already, and returns the index.</summary>
    private int RegisterStation(Station station)
    {
        if (!StationIndices.TryGetValue(station.Name, out var index))
        {
            index = Stations.Count;
            StationIndices.Add(station.Name, index);
            Stations.Add(station);
        }
        else if (Stations[index] != station)
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"there are two different centres or pools '{station}'. Declare it once, or rename one."
            );
        }

        return index;
    }

    /// <summary>A slot of a node's <see cref="GraphNode.Targets"/> that has yet to be linked.</summary>
    private readonly record struct Exit(int Node, int Slot);

    /// <summary>The exits that a <see cref="StepKind.GoTo"/> sends to the mark with this label.</summary>
    private readonly record struct Jump(string Label, List<Exit> Exits);

    /// <summary>
    /// The steps that one thread of a job runs through: a route, a branch of a fork, or the body of a repetition. A
    /// jump stays inside its scope.
    /// </summary>
    /// <param name="jobClass">The index of the job's class.</param>
    /// <param name="owner">The index of the fork or repetition that the scope belongs to, if any.</param>
    private sealed class Scope(int jobClass, int owner = 0)
    {
        private readonly Dictionary<string, int> _markedNodes = [];

        public int JobClass => jobClass;

        public int Owner => owner;

        public List<Jump> Jumps { get; } = [];

        public void AddMark(string label, int node)
        {
            if (!_markedNodes.TryAdd(label, node))
            {
                throw new CompDseException(
                    ErrorCode.DuplicateName,
                    $"a route has the mark '{label}' twice. Rename one of the two."
                );
            }
        }

        public int NodeOfMark(string label)
        {
            if (_markedNodes.TryGetValue(label, out var node))
                return node;

            throw Spelling.Unknown(
                "mark",
                label,
                _markedNodes.Keys,
                "A jump cannot leave or enter a repetition, a fork or a started job."
            );
        }
    }
}
