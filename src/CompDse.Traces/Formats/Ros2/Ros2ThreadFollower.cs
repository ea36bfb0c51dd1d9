namespace CompDse.Traces;

/// <summary>
/// Follows the events of one thread in order of time, and turns them into runs of callbacks with the messages that
/// those took and published.
/// </summary>
/// <param name="thread">The thread.</param>
/// <param name="objects">The objects of the thread's program.</param>
/// <param name="buffered">The messages that are on their way within the thread's program.</param>
internal sealed class Ros2ThreadFollower(Ros2Thread thread, Ros2Objects objects, IntraProcessMessages buffered)
{
    /// <summary>The runs that have begun and not ended, the innermost last.</summary>
    private readonly List<OpenRun> _open = [];

    private long _idleSince = -Period.Latest;
    private Publication? _lastPublished;
    private bool _wasLastIntraProcess;
    private TakenMessage? _taken;

    /// <summary>The number of runs that have no end, although the thread went on.</summary>
    public int RunsWithoutEnd { get; private set; }

    private CallbackRun? CurrentRun => _open.Count > 0 ? _open[^1].Run : null;

    public void Follow(in Ros2Event next)
    {
        switch (next.Kind)
        {
            case Ros2EventKind.CallbackStart:
                BeginRun(next.Handle, isIntraProcess: next.Value != 0, next.Time);
                break;
            case Ros2EventKind.CallbackEnd:
                EndRun(next.Handle, next.Time);
                break;
            case Ros2EventKind.Publish:
                Publish(next.Handle, next.Time);
                break;
            case Ros2EventKind.IntraProcessPublish:
                PublishIntraProcess(next.Handle, address: next.Value, next.Time);
                break;
            case Ros2EventKind.PublishedStamp:
                _lastPublished?.Stamp ??= next.Value;
                break;
            case Ros2EventKind.Take:
                Take(objects.FindSubscriptionOfMiddleware(next.Handle), stamp: next.Value, next.Time);
                break;
            case Ros2EventKind.Dispatch:
                _taken = new(next.Time) { Stamp = next.Value };
                break;
            case Ros2EventKind.IntraProcessDispatch:
                _taken = new(next.Time) { Message = buffered.At(address: next.Value) };
                break;
            case Ros2EventKind.Enqueue:
                buffered.Enqueue(next.Handle, slot: next.Value, _lastPublished);
                break;
            case Ros2EventKind.Dequeue:
                _taken = new(next.Time) { Message = buffered.Dequeue(next.Handle, slot: next.Value) };
                break;
        }
    }

    /// <summary>Forgets the runs that the end of the trace has cut off.</summary>
    public void Finish() => Abandon(firstIndex: 0);

    private void BeginRun(long handle, bool isIntraProcess, long time)
    {
        // A callback does not call itself, so an open run of it has lost its end.
        var earlier = _open.FindIndex(open => open.Handle == handle);
        if (earlier >= 0)
            RunsWithoutEnd += Abandon(earlier);

        var callback = objects.CallbackOf(handle, time);
        var run = new CallbackRun(callback, thread, time) { ThreadIdleSince = _idleSince };
        if (callback.Subscription is { } subscription)
            run.Deliveries.Add(Deliver(subscription, run, isIntraProcess));

        KeepPolledMessage();
        _open.Add(new(handle, run));
        _lastPublished = null;
    }

    private Delivery Deliver(Ros2Subscription subscription, CallbackRun run, bool isIntraProcess)
    {
        // An event that names no subscription is for whichever run follows. A subscription also takes the middleware's
        // copy of a message from within its program, and discards that copy.
        var isForThisRun = _taken?.Subscription is null || (_taken.Subscription == subscription && !isIntraProcess);
        var taken = isForThisRun ? _taken : null;
        if (isForThisRun)
            _taken = null;

        // An address may have been that of another topic's message, if the subscription got a copy.
        var message = taken?.Message?.Publisher?.Topic == subscription.Topic ? taken.Message : null;
        return new(subscription, run, run.Start)
        {
            Stamp = taken?.Stamp,
            Message = message,
            IsIntraProcess = isIntraProcess,
        };
    }

    private void EndRun(long handle, long time)
    {
        var index = _open.FindIndex(open => open.Handle == handle);
        if (index < 0)
            return;

        RunsWithoutEnd += Abandon(index + 1);
        KeepPolledMessage();

        var run = _open[index].Run;
        _open.RemoveAt(index);
        run.End = time;
        run.Callback.Runs.Add(run);
        CurrentRun?.Nested.Add(run);
        _idleSince = time;
        _lastPublished = null;
    }

    /// <summary>Drops the open runs from an index on. Their messages then come from outside the callbacks.</summary>
    /// <returns>The number of runs that were dropped.</returns>
    private int Abandon(int firstIndex)
    {
        var abandoned = _open[firstIndex..];
        abandoned.ForEach(open => open.Run.DisownPublications());
        _open.RemoveRange(firstIndex, abandoned.Count);
        return abandoned.Count;
    }

    private void Take(Ros2Subscription? subscription, long stamp, long time)
    {
        KeepPolledMessage();
        if (subscription is not null)
            _taken = new(time) { Subscription = subscription, Stamp = stamp == 0 ? null : stamp };
    }

    /// <summary>A message that a run took, and with which no callback was called, is that run's own input.</summary>
    private void KeepPolledMessage()
    {
        if (_taken is { Subscription: { } subscription } && CurrentRun is { } run)
            run.Deliveries.Add(new(subscription, run, _taken.Time) { Stamp = _taken.Stamp });

        _taken = null;
    }

    private void Publish(long handle, long time)
    {
        // A message for subscriptions both within the program and outside it has an event for each.
        var publisher = objects.FindPublisher(handle);
        var isSameMessage = _wasLastIntraProcess && _lastPublished is not null && _lastPublished.Publisher == publisher;
        if (!isSameMessage)
            _lastPublished = AddPublication(publisher, time);

        _wasLastIntraProcess = false;
    }

    private void PublishIntraProcess(long handle, long address, long time)
    {
        _lastPublished = AddPublication(objects.FindPublisher(handle), time);
        _wasLastIntraProcess = true;
        buffered.Place(address, _lastPublished);
    }

    private Publication? AddPublication(Ros2Publisher? publisher, long time)
    {
        if (publisher is null)
            return null;

        var publication = new Publication(time) { Publisher = publisher, Run = CurrentRun };
        publisher.Publications.Add(publication);
        CurrentRun?.Publications.Add(publication);
        return publication;
    }

    private sealed record OpenRun(long Handle, CallbackRun Run);

    /// <summary>What is known of a message that the thread has taken, and has not yet given to a callback.</summary>
    private sealed record TakenMessage(long Time)
    {
        public Ros2Subscription? Subscription { get; init; }

        public long? Stamp { get; init; }

        public Publication? Message { get; init; }
    }
}
