using System.Text.RegularExpressions;
using CompDse.Traces.Ctf;

namespace CompDse.Traces;

/// <summary>Reads the ROS 2 traces in a folder and below it, with the kernel traces of the same hosts.</summary>
internal sealed partial class Ros2Session(string folder, ReadContext context)
{
    private const string UnnamedHost = "main";

    private readonly Ros2Trace _trace = new(folder);

    public static bool IsIn(string folder) => CtfTrace.Below(folder).Exists(HasRos2Events);

    public Ros2Trace Read()
    {
        var decoder = new Ros2EventDecoder(_trace);
        foreach (var traces in CtfTrace.Below(folder).GroupBy(HostNameOf))
        {
            if (traces.Any(HasRos2Events))
                ReadHost(new(traces.Key), [.. traces], decoder);
        }

        Follow(decoder);
        return _trace;
    }

    private static bool HasRos2Events(CtfTrace trace) =>
        trace.Class.EventNames.Any(name => name.StartsWith(Ros2EventDecoder.Provider, StringComparison.Ordinal));

    private static bool HasRuns(TraceClass trace) => trace.EventNames.Contains(Ros2EventDecoder.CallbackStart);

    private static string HostNameOf(CtfTrace trace) =>
        trace.Class.Environment.GetValueOrDefault("hostname") is { Length: > 0 } name ? name : UnnamedHost;

    /// <summary>LTTng writes a stream file for each core, even if that core had no event.</summary>
    private static int CoresOf(CtfTrace trace)
    {
        var names = FolderSearch
            .VisibleFiles(trace.Folder)
            .Select(file => StreamFileName().Match(Path.GetFileName(file)));
        return names.Where(name => name.Success).Select(name => name.Groups["core"].Value).Distinct().Count();
    }

    /// <summary>
    /// Matches <c>CHANNEL_CORE</c>, or <c>CHANNEL_CORE_PART</c> for a stream that is split over files.
    /// </summary>
    [GeneratedRegex(@"\A.*?_(?<core>[0-9]+)(_[0-9]+)?\z")]
    private static partial Regex StreamFileName();

    private void ReadHost(Ros2Host host, List<CtfTrace> traces, Ros2EventDecoder decoder)
    {
        _trace.Hosts.Add(host);

        var ros2Traces = traces.FindAll(HasRos2Events);
        host.Cores = Math.Clamp(ros2Traces.Max(CoresOf), 1, Limits.CoresOnAHost);

        // A session without runs may hold the nodes' creation, from long before the session that has their work.
        var withRuns = ros2Traces.Select(trace => trace.Class).Where(HasRuns).ToHashSet();
        CheckIsOneSession(host, withRuns);
        foreach (var stream in CtfTrace.Events(ros2Traces, context.Progress, context.Findings))
        {
            decoder.Add(stream, host);
            var time = stream.TimeOn(_trace.Time);
            if (withRuns.Contains(stream.Trace))
                _trace.Span = _trace.Span.Including(new(time, time));
        }

        var kernelTraces = traces.FindAll(trace => KernelFields.HasSwitches(trace.Class));
        if (kernelTraces.Count > 0)
            host.Status = ReadStatus(kernelTraces);
    }

    private void CheckIsOneSession(Ros2Host host, IEnumerable<TraceClass> traces)
    {
        var sessions = traces.Select(trace => trace.Environment.GetValueOrDefault("trace_name")).OfType<string>();
        if (sessions.Distinct().Order(StringComparer.Ordinal).ToList() is [var first, var second, ..])
        {
            throw new CompDseException(
                ErrorCode.Ros2Trace,
                $"this folder has several sessions of host '{host.Name}', such as '{first}' and '{second}'. "
                    + "Name the folder of one.",
                _trace.Location
            );
        }
    }

    private StatusTrace ReadStatus(List<CtfTrace> kernelTraces)
    {
        // The kernel's times are put on the clock of the ROS 2 events.
        var log = new SchedulerLog(kernelTraces[0].Folder);
        log.Time.Origin = _trace.Time.Origin;
        log.Time.ClockId = _trace.Time.ClockId;

        var events = new CtfSchedulerEvents(log);
        var handlers = new Dictionary<EventClass, Action<CtfStream>?>(ReferenceEqualityComparer.Instance);
        foreach (var stream in CtfTrace.Events(kernelTraces, context.Progress, context.Findings))
        {
            if (!handlers.TryGetValue(stream.Class, out var handle))
            {
                handle = events.HandlerOf(stream.Class);
                handlers[stream.Class] = handle;
            }

            handle?.Invoke(stream);
        }

        return log.ToStatus(context.Findings);
    }

    private void Follow(Ros2EventDecoder decoder)
    {
        var programs = new Dictionary<Ros2Program, ProgramState>();
        var followers = new Dictionary<Ros2Thread, Ros2ThreadFollower>();
        foreach (var next in decoder.Events.InOrderOf(next => next.Time))
        {
            _trace.ShowsPublishing |= next.Kind is Ros2EventKind.Publish or Ros2EventKind.IntraProcessPublish;
            if (next.Kind == Ros2EventKind.Declaration)
                StateOf(next.Thread.Program).Objects.Declare(decoder.Declarations[(int)next.Value], next.Time);
            else
                FollowerOf(next.Thread).Follow(next);
        }

        foreach (var follower in followers.Values)
            follower.Finish();

        // The runs were added as they ended, which is another order where they overlap.
        foreach (var callback in _trace.Callbacks)
            callback.Runs.Sort((a, b) => a.Start.CompareTo(b.Start));

        ReportRunsWithoutEnd(followers.Values.Sum(follower => follower.RunsWithoutEnd));

        ProgramState StateOf(Ros2Program program)
        {
            if (!programs.ContainsKey(program))
                programs.Add(program, new(new(program, _trace), new()));
            return programs[program];
        }

        Ros2ThreadFollower FollowerOf(Ros2Thread thread)
        {
            if (followers.TryGetValue(thread, out var follower))
                return follower;

            var state = StateOf(thread.Program);
            return followers[thread] = new(thread, state.Objects, state.Messages);
        }
    }

    private void ReportRunsWithoutEnd(int count)
    {
        if (count == 0)
            return;

        context.Findings.Add(
            ErrorCode.UnpairedRecord,
            _trace.Location,
            $"the trace lacks the end of {Wording.Count(count, "run")} of a callback",
            "The model lacks their work. If the tracer dropped events, "
                + "enlarge its buffers; otherwise the callback threw an exception."
        );
    }

    private sealed record ProgramState(Ros2Objects Objects, IntraProcessMessages Messages);
}
