using System.Globalization;

namespace CompDse.Generator;

/// <summary>
/// Writes the structs that the engine runs for a model: one field for each process and each channel, with the channels'
/// wiring compiled in. The fields of a struct are of one type, and C# lays them out in order, so the kernel sees them
/// as a span.
/// </summary>
internal sealed class EntityEmitter(
    List<TypedName<ProcessEntry>> processes,
    List<string> endpoints,
    List<TypedName<ChannelEntry>> channels,
    ModelSummaries summaries,
    SourceBuilder source
)
{
    private const string CreateSpan = "global::System.Runtime.InteropServices.MemoryMarshal.CreateSpan";

    public void Emit()
    {
        source.WriteType("The processes as the engine runs them.", "public struct ProcessEntities", WriteProcessFields);
        source.WriteType(
            "The channels as the engine runs them.",
            "public struct ChannelEntities()",
            WriteChannelFields
        );
        source.WriteType(
            "The built-in engine on this model's entities. Experiments use it by themselves.",
            "public sealed class Simulator() : global::CompDse.Simulator(Workload)",
            WriteSimulatorMembers
        );
    }

    private void WriteProcessFields()
    {
        foreach (var (identifier, process) in processes)
            source.WriteMember(summaries.OfProcess(process), $"public global::CompDse.ProcessEntity {identifier};");
    }

    private void WriteChannelFields()
    {
        var peerNumbers = NumberPeers();
        foreach (var (identifier, channel) in channels)
        {
            var sourceNumber = peerNumbers[channel.Source].ToString(CultureInfo.InvariantCulture);
            var targetNumber = peerNumbers[channel.Target].ToString(CultureInfo.InvariantCulture);
            source.WriteMember(
                summaries.OfChannel(channel),
                $"public global::CompDse.ChannelEntity {identifier} = new({sourceNumber}, {targetNumber});"
            );
        }
    }

    /// <summary>
    /// The engine knows a process by its index, and an endpoint by the bitwise complement of its index.
    /// </summary>
    private Dictionary<string, int> NumberPeers()
    {
        var numbers = new Dictionary<string, int>();
        for (var index = 0; index < processes.Count; index++)
            numbers.Add(processes[index].Entry.Name, index);
        for (var index = 0; index < endpoints.Count; index++)
            numbers.Add(endpoints[index], ~index);
        return numbers;
    }

    private void WriteSimulatorMembers()
    {
        source.WriteLine("private ProcessEntities _processes = default;");
        source.WriteLine("private ChannelEntities _channels = new();");
        source.WriteMember(
            "The processes, as the last run left them.",
            "public ref readonly ProcessEntities Processes => ref _processes;"
        );
        source.WriteMember(
            "The channels, as the last run left them.",
            "public ref readonly ChannelEntities Channels => ref _channels;"
        );
        WriteSpanProperty("Process", "_processes", processes);
        WriteSpanProperty("Channel", "_channels", channels);
    }

    private void WriteSpanProperty<TEntry>(string entityKind, string structField, List<TypedName<TEntry>> entities)
    {
        source.WriteLine();
        source.WriteLine("/// <inheritdoc/>");
        source.WriteLine(
            $"protected override global::System.Span<global::CompDse.{entityKind}Entity> {entityKind}Span =>"
        );
        if (entities.Count == 0)
            source.WriteLine("    default;");
        else
            source.WriteLine($"    {CreateSpan}(ref {structField}.{entities[0].Identifier}, {entities.Count});");
    }
}
