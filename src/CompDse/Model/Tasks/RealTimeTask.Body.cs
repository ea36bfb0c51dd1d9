namespace CompDse;

// The events of a task's body. Each method returns the task with a longer body.
public sealed partial class RealTimeTask
{
    /// <summary>Holds a core for some cycles. A number converts to constant <see cref="Work"/>.</summary>
    public RealTimeTask Compute(Work cycles) => Append(new(BodyEventKind.Compute) { Work = cycles });

    /// <summary>
    /// Hands work to an accelerator of the task's host, and waits off the core until the work is done. An accelerator
    /// finishes one piece of work before it begins another.
    /// </summary>
    /// <param name="accelerator">The kind that was given to <see cref="Host.WithAccelerator"/>.</param>
    /// <param name="cycles">The accelerator's cycles.</param>
    public RealTimeTask Offload(string accelerator, Work cycles) =>
        Append(new(BodyEventKind.Offload) { Accelerator = Names.Checked(accelerator, "accelerator"), Work = cycles });

    /// <summary>
    /// Reads a topic. From a last-value topic, the job takes the newest value and never waits. From a queue, it takes
    /// the oldest message, and waits off the core if there is none.
    /// </summary>
    public RealTimeTask Read(Topic topic) => Append(new(BodyEventKind.Read) { Topic = topic.Spec });

    /// <summary>Takes the messages that wait in a topic's queue, oldest first, and never waits for one.</summary>
    /// <param name="topic">The topic.</param>
    /// <param name="atMost">The most messages that one job takes. By default it takes all.</param>
    public RealTimeTask Poll(Topic topic, int? atMost = null)
    {
        if (atMost < 1)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{Name}' cannot poll {atMost} messages. Give 1 or more."
            );
        }

        return Append(new(BodyEventKind.Poll) { Topic = topic.Spec, MostMessages = atMost ?? int.MaxValue });
    }

    /// <summary>Sends a message to every reader of a topic.</summary>
    public RealTimeTask Write(Topic topic, DataSize size = default)
    {
        if (size.TotalBytes < 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a message of '{Name}' has a negative size. Give zero or more."
            );
        }

        return Append(new(BodyEventKind.Write) { Topic = topic.Spec, Bytes = size.TotalBytes });
    }

    /// <summary>Waits off the core for a time, as a job does for a device.</summary>
    public RealTimeTask Sleep(Duration time)
    {
        var picoseconds = time.NotNegative($"a sleep of '{Name}'").TotalPicoseconds;
        return Append(new(BodyEventKind.Sleep) { Time = Sampler.Constant(picoseconds) });
    }

    private RealTimeTask Append(BodyEvent next) => new(Description with { Body = Spec.Body.Add(next) });
}
