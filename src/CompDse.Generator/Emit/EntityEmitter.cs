using System.Globalization;

namespace CompDse.Generator;

/// <summary>
/// Writes the structs that the engine runs for a model: one field for each process and each channel, with the channels'
/// wiring compiled in. The fields of a struct are of one type, and C# lays them out in order, so the kernel sees them
/// as a span.
/// </summary>
internal sealed class EntityEmitter(ModelOutline outline, ModelFacts facts, SourceBuilder source)
{
    private const string Interop = "global::System.Runtime.InteropServices";

    public void Emit(List<(string Id, string Entry)> processes, List<(string Id, ChannelEntry Entry)> channels)
    {
        var peers = outline
            .Processes.Select((process, index) => (name: process.Name, index))
            .Concat(outline.Endpoints.Select((name, index) => (name, index: ~index)))
            .ToDictionary(peer => peer.name, peer => peer.index.ToString(CultureInfo.InvariantCulture));

        source.Member("The processes as the engine runs them.", "public struct ProcessEntities");
        source.Block(() =>
        {
            foreach (var (id, process) in processes)
                source.Member(facts.OfProcess(process), $"public global::CompDse.ProcessEntity {id};");
        });

        source.Member("The channels as the engine runs them.", "public struct ChannelEntities()");
        source.Block(() =>
        {
            foreach (var (id, channel) in channels)
            {
                source.Member(
                    facts.Of(channel),
                    $"public global::CompDse.ChannelEntity {id} = new({peers[channel.Source]}, {peers[channel.Target]});"
                );
            }
        });

        source.Member(
            "The built-in engine on this model's entities. Experiments use it by themselves.",
            "public sealed class Simulator() : global::CompDse.Simulator(Workload)"
        );
        source.Block(() =>
        {
            source.Line("private ProcessEntities _processes = default;");
            source.Line("private ChannelEntities _channels = new();");
            source.Member(
                "The processes, as the last run left them.",
                "public ref readonly ProcessEntities Processes => ref _processes;"
            );
            source.Member(
                "The channels, as the last run left them.",
                "public ref readonly ChannelEntities Channels => ref _channels;"
            );
            Span("Process", "_processes", processes.ConvertAll(process => process.Id));
            Span("Channel", "_channels", channels.ConvertAll(channel => channel.Id));
        });
    }

    private void Span(string kind, string field, List<string> ids)
    {
        source.Line();
        source.Line("/// <inheritdoc/>");
        source.Line($"protected override global::System.Span<global::CompDse.{kind}Entity> {kind}Span =>");
        source.Line(
            ids.Count == 0
                ? "    default;"
                : $"    {Interop}.MemoryMarshal.CreateSpan(ref {field}.{ids[0]}, {ids.Count});"
        );
    }
}
