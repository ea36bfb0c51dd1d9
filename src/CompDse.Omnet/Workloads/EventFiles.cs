namespace CompDse.Omnet;

/// <summary>
/// Writes a project's event files, one for each process and mode. They are data, so no template is involved.
/// </summary>
internal sealed class EventFiles
{
    private readonly Workload _workload;

    // These two arrays have the names of the modules at the ends of each channel.
    private readonly string[] _sourceModules;
    private readonly string[] _targetModules;

    /// <summary>For each sending process, the channels that must cross a certain switch.</summary>
    private readonly ILookup<int, int> _routedChannels;

    private EventFiles(Workload workload)
    {
        _workload = workload;

        var peers = workload.Processes.Concat<Peer>(workload.Endpoints);
        var modules = peers.ToDictionary(peer => peer, Ned.Module);
        _sourceModules = [.. workload.Channels.Select(channel => modules[channel.Source])];
        _targetModules = [.. workload.Channels.Select(channel => modules[channel.Target])];

        var wiring = workload.Wiring;
        var routed = Enumerable.Range(0, wiring.Length).Where(channel => wiring[channel].Via is not null);
        _routedChannels = routed.ToLookup(channel => wiring[channel].Source);
    }

    public static string PathOf(Design design, int process)
    {
        var folder = Identifier.OfFile(design.Mode.Name);
        var name = Identifier.OfFile(design.Workload.Processes[process].Name);
        var suffix = design.IsRelaxed(process) ? ".relaxed" : "";
        return $"events/{folder}/{name}{suffix}.txt";
    }

    public static IEnumerable<OutputFile> Of(DesignSpace space)
    {
        var files = new EventFiles(space.Workload);
        foreach (var (path, sequence) in space.Sequences)
            yield return new(path, writer => files.Write(writer, sequence));
    }

    private void Write(TextWriter writer, DesignSpace.EventSequence sequence)
    {
        foreach (var channel in _routedChannels[sequence.Process])
            writer.WriteLine($"via {_targetModules[channel]} {Ned.SwitchModule(_workload.Wiring[channel].Via!)}");

        foreach (var workloadEvent in sequence.Events)
            writer.WriteLine(LineOf(workloadEvent));
    }

    private string LineOf(WorkloadEvent workloadEvent)
    {
        // The subject is a channel, a topic or a timer, by the kind of the event.
        var subject = workloadEvent.Subject;
        var cycles = workloadEvent.Cycles;
        return workloadEvent.Kind switch
        {
            EventKind.Compute => $"compute {cycles}",
            EventKind.Write => $"write {_targetModules[subject]} {workloadEvent.Bytes} {cycles}",
            EventKind.Read when IsFromProcess(subject) => $"read {_sourceModules[subject]} {cycles}",
            EventKind.Read => $"reply {_sourceModules[subject]} {workloadEvent.Time} {cycles}",
            EventKind.Serve => $"serve {_sourceModules[subject]} {cycles}",
            EventKind.WriteTopic => $"publish {TopicModule(subject)} {workloadEvent.Bytes} {cycles}",
            EventKind.ReadTopic => $"take {TopicModule(subject)} {cycles}",
            EventKind.SetTimer => $"timer {subject} {workloadEvent.Time}",
            _ => $"handler {subject}",
        };
    }

    private string TopicModule(int topic) => Ned.TopicModule(_workload.TaskSet.Topics[topic].Name);

    private bool IsFromProcess(int channel) => _workload.Wiring[channel].Source >= 0;
}
