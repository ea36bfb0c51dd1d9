namespace CompDse.Omnet;

/// <summary>
/// A project's event files, one for each process and mode. They are data, so no template is involved.
/// </summary>
internal static class EventFiles
{
    public static string PathOf(Design design, int process) =>
        $"events/{Identifier.OfFile(design.Mode.Name)}/"
        + $"{Identifier.OfFile(design.Workload.Processes[process].Name)}{(design.IsRelaxed(process) ? ".relaxed" : "")}.txt";

    public static IEnumerable<OutputFile> Of(DesignSpace space)
    {
        var workload = space.Workload;
        var modules = workload.Processes.Concat<Peer>(workload.Endpoints).ToDictionary(peer => peer, Ned.Module);
        var ends = workload
            .Channels.Select(channel => (Source: modules[channel.Source], Target: modules[channel.Target]))
            .ToArray();
        var carried = workload
            .Wiring.Index()
            .Where(channel => channel.Item.Via is not null)
            .ToLookup(channel => channel.Item.Source);
        foreach (var (path, (index, events)) in space.Sequences)
        {
            yield return new(path, text =>
            {
                foreach (var channel in carried[index])
                    text.WriteLine($"via {ends[channel.Index].Target} {Ned.SwitchModule(channel.Item.Via!)}");
                foreach (var e in events)
                    text.WriteLine(Line(e));
            });
        }

        string Line(WorkloadEvent e) =>
            e.Kind switch
            {
                EventKind.Compute => $"compute {e.Cycles}",
                EventKind.Write => $"write {ends[e.Subject].Target} {e.Bytes} {e.Cycles}",
                EventKind.Read when workload.Wiring[e.Subject].Source >= 0 =>
                    $"read {ends[e.Subject].Source} {e.Cycles}",
                EventKind.Serve => $"serve {ends[e.Subject].Source} {e.Cycles}",
                EventKind.Read => $"reply {ends[e.Subject].Source} {e.Time} {e.Cycles}",
                EventKind.SetTimer => $"timer {e.Subject} {e.Time}",
                _ => $"handler {e.Subject}",
            };
    }
}
