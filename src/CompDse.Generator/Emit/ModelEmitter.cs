using static CompDse.Generator.SourceBuilder;

namespace CompDse.Generator;

/// <summary>Writes a model's class: a typed name for everything in the model, and its simulator.</summary>
internal sealed class ModelEmitter(ModelOutline outline, string className, string namespaceName)
{
    /// <summary>The members of the class. C# does not let a class have the name of one of its members.</summary>
    public static readonly string[] MemberNames =
    [
        "AsTraced",
        "Workload",
        "Hosts",
        "Switches",
        "Processes",
        "Endpoints",
        "Channels",
        "Modes",
        "Simulator",
        "ProcessEntities",
        "ChannelEntities",
        "_model",
    ];

    /// <summary>The further members of the class of a model with tasks, topics or chains.</summary>
    private static readonly string[] TaskMemberNames = [TaskEmitter.Tasks, TaskEmitter.Topics, TaskEmitter.Chains];

    private const string Owner = "model";

    private readonly SourceBuilder _source = new();
    private readonly ModelSummaries _summaries = new(outline);
    private readonly HashSet<string> _processNames = [.. outline.Processes.Select(process => process.Name)];

    public string Emit()
    {
        CheckSize();
        CheckClassName();
        _source.WriteHeader(namespaceName);
        _source.WriteType(_summaries.OfModel(className), $"public static partial class @{className}", WriteMembers);
        return _source.ToString();
    }

    private static string HostExpression(HostEntry host) => $"AsTraced.Platform.Host({Literal(host.Name)})";

    private static string SwitchExpression(SwitchEntry entry) => $"AsTraced.Platform.Switch({Literal(entry.Name)})";

    private static string ModeExpression(ModeEntry mode) => $"global::CompDse.Mode.Named({Literal(mode.Name)})";

    private string ProcessExpression(ProcessEntry process) => PeerExpression(process.Name);

    private string ChannelExpression(ChannelEntry channel) =>
        $"global::CompDse.Channel.Between({PeerExpression(channel.Source)}, {PeerExpression(channel.Target)})";

    private string PeerExpression(string peer)
    {
        var type = _processNames.Contains(peer) ? "Process" : "Endpoint";
        return $"global::CompDse.{type}.Named({Literal(peer)})";
    }

    private void CheckSize()
    {
        int[] groupSizes =
        [
            outline.Processes.Count,
            outline.Channels.Count,
            outline.Endpoints.Count,
            outline.Tasks.Count,
            outline.Topics.Count,
            outline.Chains.Count,
        ];
        if (groupSizes.Max() > Limits.TypedNames)
        {
            throw new CompDseException(
                ErrorCode.ModelTooLarge,
                $"the model has over {Limits.TypedNames} processes, channels, tasks or topics, "
                    + "more than a class can name. Open it with Model.Load."
            );
        }
    }

    private void CheckClassName()
    {
        if (outline.HasTasksOrTopicsOrChains && TaskMemberNames.Contains(className))
        {
            throw new CompDseException(
                ErrorCode.ModelName,
                $"'{className}' is the name of a member of the generated class. Give the item another name, as in Name=\"Line\"."
            );
        }
    }

    private void WriteMembers()
    {
        var channels = TypedName.ForAll(
            outline.Channels,
            nameOf: channel => $"{channel.Source} -> {channel.Target}",
            identifierOf: channel => Identifier.OfChannel(channel.Source, channel.Target),
            origin: "the traces"
        );
        var switches = TypedName.ForAll(outline.Switches, entry => entry.Name);
        var processes = TypedName.ForAll(outline.Processes, process => process.Name);
        var hosts = TypedName.ForAll(outline.Hosts, host => host.Name);
        var endpoints = TypedName.ForAll(outline.Endpoints, endpoint => endpoint);
        var modes = TypedName.ForAll(outline.Modes, mode => mode.Name);

        WriteTracedDesign();
        _source.WriteGroup(Owner, "Hosts", "Host", hosts, _summaries.OfHost, HostExpression);
        _source.WriteGroup(Owner, "Switches", "Switch", switches, ModelSummaries.OfSwitch, SwitchExpression);
        _source.WriteGroup(Owner, "Processes", "Process", processes, _summaries.OfProcess, ProcessExpression);
        _source.WriteGroup(Owner, "Endpoints", "Endpoint", endpoints, _summaries.OfEndpoint, PeerExpression);
        _source.WriteGroup(Owner, "Channels", "Channel", channels, _summaries.OfChannel, ChannelExpression);
        _source.WriteGroup(Owner, "Modes", "Mode", modes, _summaries.OfMode, ModeExpression);
        if (outline.HasTasksOrTopicsOrChains)
            new TaskEmitter(outline, _source).Emit();

        new EntityEmitter(processes, outline.Endpoints, channels, _summaries, _source).Emit();
    }

    private void WriteTracedDesign()
    {
        var arguments = $"typeof(@{className}), {Literal(outline.Fingerprint())}, static () => new Simulator()";
        _source.WriteLine("private static readonly global::System.Lazy<global::CompDse.Model> _model =");
        _source.WriteLine($"    new(static () => global::CompDse.Model.LoadGenerated({arguments}));");

        _source.WriteMember(
            $"The design that was traced, in mode '{outline.Modes[0].Name}'.",
            "public static global::CompDse.Design AsTraced => _model.Value.AsTraced;"
        );
        _source.WriteMember(
            "The workload alone, to put on another platform.",
            "public static global::CompDse.Workload Workload => AsTraced.Workload;"
        );
    }
}
