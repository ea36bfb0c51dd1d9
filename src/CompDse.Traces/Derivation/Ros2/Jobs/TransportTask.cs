namespace CompDse.Traces;

/// <summary>
/// A task that holds each message of a subscription back for a fixed time, as the middleware does with large messages.
/// It is a pool of its own, so that the subscription's executor stays free meanwhile.
/// </summary>
/// <param name="Name">The name of the task and of its process.</param>
/// <param name="From">The topic that the publishers write.</param>
/// <param name="To">The topic that triggers the subscription's callback.</param>
/// <param name="Nanoseconds">The time that a message takes.</param>
internal sealed record TransportTask(string Name, TopicSpec From, TopicSpec To, long Nanoseconds)
{
    public const int MostUnderWay = 32;

    public TaskSpec Spec =>
        new(Name, Process: Name, ReleaseKind.Triggered)
        {
            Triggers = [From],
            Body =
            [
                new(BodyEventKind.Sleep) { Time = Sampler.Constant(TraceTimes.ToPicoseconds(Nanoseconds)) },
                new(BodyEventKind.Write) { Topic = To },
            ],
        };
}
