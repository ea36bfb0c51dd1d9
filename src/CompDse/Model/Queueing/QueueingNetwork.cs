using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// An extended queueing network: job classes, whose routes share centres and pools. Every method returns a new network.
/// </summary>
public sealed partial class QueueingNetwork
{
    private QueueingNetwork(string name, ImmutableList<(JobClass Jobs, Route Route)> classes)
    {
        Name = name;
        Classes = classes;
    }

    /// <summary>The name.</summary>
    public string Name { get; }

    internal ImmutableList<(JobClass Jobs, Route Route)> Classes { get; }

    internal StepGraph Graph => field ??= new(this);

    /// <summary>A network without jobs yet.</summary>
    public static QueueingNetwork Named(string name) => new(Names.Checked(name, "network"), []);

    /// <summary>Adds a class of jobs and their route.</summary>
    public QueueingNetwork Add(JobClass jobs, Route route)
    {
        if (jobs.Source == JobSource.None)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"nothing says when the jobs of '{jobs}' come. Declare it with JobClass.Once, Open or Closed."
            );
        }

        if (Classes.Exists(known => known.Jobs.Name == jobs.Name))
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"there is a job class '{jobs}' already. Rename one of the two."
            );
        }

        return new(Name, Classes.Add((jobs, route)));
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
