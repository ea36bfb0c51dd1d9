using System.Net;
using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>Leaves the calls that are messages. The reads and writes of plain files, for example, are only computation.</summary>
internal static class KeptCalls
{
    public static void Select(List<RecordedThread> threads)
    {
        // A close counts only where somebody waited for it, or may have on another host.
        threads.ForEach(thread => thread.Calls.RemoveAll(call => IsClose(call) && call.Link!.Root is { Ended: null, Ends: null }));
        var own = new HashSet<IPEndPoint>();
        foreach (var call in threads.SelectMany(thread => thread.Calls))
        {
            var link = call.Link!.Root;
            if (call.Class == CallClass.Send)
                link.Sent = (link.Sent ?? 0) + call.Amount;
            else
                link.Received = (link.Received ?? 0) + call.Amount;
            if (link.Ends is { } ends)
                own.Add(call.Class == CallClass.Send ? ends.From : ends.To);
        }

        // A recorded peer that never read a message does not become part of the environment.
        foreach (var thread in threads)
        {
            thread.Calls.RemoveAll(call => call.Link!.Root is var link && (link.IsInternal
                ? IsClose(call) && link.Ended is null
                : !link.IsExternal || (link.Ends is { } ends && own.Contains(call.Class == CallClass.Send ? ends.To : ends.From))));
        }
    }

    private static bool IsClose(RecordedCall call) => call is { Class: CallClass.Send, Amount: 0, Link.Capacity: > 0 };
}
