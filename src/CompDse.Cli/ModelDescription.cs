namespace CompDse.Cli;

/// <summary>
/// What <c>inspect</c> says about a model. It reads all events, so it also shows whether the model is whole.
/// </summary>
internal static class ModelDescription
{
    public static string Headline(Model model) =>
        string.Join(
            ", ",
            [
                Wording.Count(model.Outline.Modes.Count, "mode"),
                Wording.Count(model.Outline.Hosts.Count, "host"),
                Wording.Count(model.Outline.Switches.Count, "switch", "switches"),
                Wording.Count(model.Outline.Processes.Count, "process", "processes"),
                Wording.Count(model.Outline.Endpoints.Count, "endpoint"),
                Wording.Count(model.Outline.Channels.Count, "channel"),
                Wording.Count(model.Outline.Mappings.Sum(entry => entry.Events), "event"),
            ]
        );

    public static string Text(Model model)
    {
        var platform = model.AsTraced.Platform;
        var hosts = platform.HostSpecs;
        var switches = platform.SwitchSpecs;
        var parts = new List<object>
        {
            Headline(model) + Environment.NewLine,
            new TextTable()
                .Text("host", hosts.Select(host => host.Name))
                .Text("cores", hosts.Select(host => host.DescribeCores()))
                .Text("scheduler", hosts.Select(host => host.Scheduler.ToString()))
                .Durations("local delay", [.. hosts.Select(host => host.LocalDelay)])
                .Text("addresses", hosts.Select(host => string.Join(", ", host.Addresses))),
        };
        if (!switches.IsEmpty)
        {
            parts.Add(
                new TextTable()
                    .Text("switch", switches.Select(spec => spec.Name))
                    .Durations("delay", [.. switches.Select(spec => spec.Delay)])
                    .Text("bandwidth", switches.Select(spec => spec.Bandwidth?.ToString() ?? "unknown"))
                    .Text("linked to", switches.Select(spec => string.Join(", ", Neighbours(platform, spec.Name))))
            );
        }

        foreach (var mode in model.Outline.Modes)
        {
            var processes = model.Outline.Mappings.FindAll(entry => entry.Mode == mode.Name);
            var channels = Traffic(model, mode.Name);
            parts.Add(
                $"mode {Problem.Printable(mode.Name)}, traced for {new Duration(mode.Duration)}{Environment.NewLine}"
            );
            parts.Add(
                new TextTable()
                    .Text("process", processes.Select(entry => entry.Process))
                    .Text("host", processes.Select(entry => entry.Host))
                    .Counts("events", processes.Select(entry => entry.Events))
                    .Counts("cycles", processes.Select(entry => entry.Cycles))
                    .Text(
                        "notes",
                        processes.Select(entry =>
                            Notes(model.Outline.Processes.Find(process => process.Name == entry.Process)!)
                        )
                    )
            );
            parts.Add(
                new TextTable()
                    .Text("channel", channels.Select(entry => entry.Channel.ToString()))
                    .Counts("messages", channels.Select(entry => entry.Messages))
            );
        }

        return string.Join(Environment.NewLine, parts);
    }

    public static string Json(Model model) =>
        JsonText.Document(json =>
        {
            var platform = model.AsTraced.Platform;
            json.WriteString("kind", "model");
            json.WriteObjects("hosts", platform.HostSpecs, host =>
            {
                json.WriteString("name", host.Name);
                json.WriteObjects("cores", host.Cores, core => json.WriteNumber("frequency_hz", core.Hertz));
                json.WriteString("scheduler", host.Scheduler.ToString());
                json.WriteNumber("local_delay_s", host.LocalDelay.ExactSeconds);
                json.WriteStrings("addresses", host.Addresses);
                json.WriteStrings("switches", platform.Topology.SwitchesOf(host.Name));
            });
            json.WriteObjects("switches", platform.SwitchSpecs, spec =>
            {
                json.WriteString("name", spec.Name);
                json.WriteNumber("delay_s", spec.Delay.ExactSeconds);
                if (spec.Bandwidth is { } rate)
                    json.WriteNumber("bandwidth_bps", rate.BitsPerSecond);
                json.WriteStrings("switches", platform.Topology.TrunksOf(spec.Name).Select(trunk => trunk.Next));
            });
            json.WriteStrings("processes", model.Outline.Processes.Select(process => process.Name));
            json.WriteStrings("endpoints", model.Outline.Endpoints);
            json.WriteObjects("modes", model.Outline.Modes, mode =>
            {
                json.WriteString("name", mode.Name);
                json.WriteNumber("traced_s", new Duration(mode.Duration).ExactSeconds);
                json.WriteObjects("processes", model.Outline.Mappings.Where(entry => entry.Mode == mode.Name), entry =>
                {
                    json.WriteString("name", entry.Process);
                    json.WriteString("host", entry.Host);
                    json.WriteNumber("events", entry.Events);
                    json.WriteNumber("cycles", entry.Cycles);
                });
                json.WriteObjects("channels", Traffic(model, mode.Name), entry =>
                {
                    json.WriteString("source", entry.Channel.Source.Name);
                    json.WriteString("target", entry.Channel.Target.Name);
                    json.WriteNumber("messages", entry.Messages);
                });
            });
        });

    private static string Notes(ProcessEntry process) =>
        string.Join(
            ", ",
            new[]
            {
                process.Priority == Limits.UsualPriority ? null : $"priority {process.Priority}",
                process.Nice == 0 ? null : $"nice {process.Nice}",
                process.TakesAsTheyCome ? "takes messages as they come" : null,
                process.IsRelaxed ? "relaxed order" : null,
            }.OfType<string>()
        );

    private static IEnumerable<string> Neighbours(Platform platform, string name) =>
        platform
            .Topology.Links.Where(link => link.Switch == name)
            .Select(link => link.Host)
            .Concat(platform.Topology.TrunksOf(name).Select(trunk => trunk.Next));

    private static List<(Channel Channel, long Messages)> Traffic(Model model, string mode)
    {
        var script = Script.Of(model.AsTraced.In(Mode.Named(mode)));
        return
        [
            .. model
                .AsTraced.Workload.Channels.Select(
                    (channel, index) => (channel, Messages: (long)script.MessagesOn(index))
                )
                .Where(entry => entry.Messages > 0),
        ];
    }
}
