namespace CompDse;

/// <summary>
/// A named channel that any number of tasks and processes write and read. Every reader gets every message, in a queue
/// of its own. Once a topic is in a workload, it is known by its name and changed through its parameters.
/// </summary>
public sealed class Topic : IEquatable<Topic>
{
    internal Topic(TopicSpec spec) => Spec = spec;

    /// <summary>The name, unique among a workload's topics.</summary>
    public string Name => Spec.Name;

    /// <summary>The number of messages that each reader's queue holds.</summary>
    public Parameter<int> Capacity =>
        Setting<int>("capacity", (queue, messages) =>
            queue with
            {
                Capacity = QueueLimit.CheckedCapacity(messages, Name),
            }
        );

    /// <summary>What happens to a message for a reader whose queue is full.</summary>
    public Parameter<WhenFull> WhenFull =>
        Setting<WhenFull>("when-full", (queue, rule) => queue with { WhenFull = QueueLimit.CheckedRule(rule, Name) });

    /// <summary>
    /// The number of messages that have arrived and are not yet read, over time. With several readers, each statistic
    /// is that of the reader for whom it is largest.
    /// </summary>
    public Series<double> Backlog => new(new(MeasureKind.Backlog, Subject: Name));

    /// <summary>The <see cref="Backlog"/> in bytes.</summary>
    public Series<double> BacklogBytes => new(new(MeasureKind.BacklogBytes, Subject: Name));

    /// <summary>
    /// The number of messages that were dropped or overwritten before they were read, added up over the readers.
    /// </summary>
    public Measure<int> Drops => new(MeasureKind.Drops, subject: Name);

    /// <summary>The number of messages that are read in a second, by the reader that reads the fewest.</summary>
    public Measure<double> Throughput => new(MeasureKind.MessageThroughput, subject: Name);

    internal TopicSpec Spec { get; }

    /// <summary>A topic whose queues have no limit. It also refers to the topic of this name in a workload.</summary>
    public static Topic Named(string name) => new(new(Names.Checked(name, "topic")));

    /// <summary>A topic whose readers each have a queue for <paramref name="capacity"/> messages.</summary>
    public static Topic Queue(string name, int capacity, WhenFull whenFull)
    {
        var queue = new QueueLimit(QueueLimit.CheckedCapacity(capacity, name), QueueLimit.CheckedRule(whenFull, name));
        return new(Named(name).Spec with { Queue = queue });
    }

    /// <summary>
    /// A topic that keeps only its newest message, as a shared variable does. Neither a write nor a read ever waits.
    /// </summary>
    public static Topic LastValue(string name) =>
        new(Named(name).Spec with { Queue = QueueLimit.OfLastValue, IsLastValue = true });

    /// <summary>
    /// Returns this topic with messages from the environment, such as a camera's frames or a server's requests. They
    /// need no core and cross no switch. <see cref="Design.InputRate"/> scales their rate.
    /// </summary>
    /// <param name="interval">The time before each message. A <see cref="Duration"/> gives a fixed rate.</param>
    /// <param name="size">The size of each message.</param>
    public Topic WithInput(Distribution interval, DataSize size = default)
    {
        if (interval.MeanPicoseconds < 1 || size.TotalBytes < 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the input of '{Name}' has an interval of zero or a negative size. "
                    + "Give a time above zero, and a size of zero or more."
            );
        }

        return new(Spec with { InputInterval = Sampler.Of(interval), InputBytes = size.TotalBytes });
    }

    /// <summary>Whether both topics have the same name.</summary>
    public bool Equals(Topic? other) => other?.Name == Name;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Topic);

    /// <inheritdoc/>
    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;

    private Parameter<T> Setting<T>(string property, Func<QueueLimit, T, QueueLimit> change) =>
        new($"{Name}.{property}", (design, value) => design.ChangeTopic(Name, queue => change(queue, value)));
}
