using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using CompDse.Traces;
using CompDse.Traces.Ctf;
using static CompDse.Tests.NeedsAttribute;

namespace CompDse.Tests;

/// <summary>What real tracers wrote, and what other readers make of it.</summary>
public partial class RealTracerTests
{
    private static Dictionary<string, int> ExpectedCounts =>
        JsonSerializer.Deserialize<Dictionary<string, int>>(
            File.ReadAllText(Repository.At($"{CtfTraces}/expected.json"))
        );

    [Needs(CtfTraces)]
    public void Every_CTF_trace_has_as_many_events_as_Babeltrace_counts() =>
        Assert.Equal(
            ExpectedCounts,
            ExpectedCounts.Keys.ToDictionary(
                name => name,
                name => ToolJson("inspect", Repository.At($"{CtfTraces}/{name}")).GetProperty("events").GetInt32()
            )
        );

    // Version 1.5, because 2.0.4 prints an earlier value in place of an empty string. Neither reads CTF 2.
    [Needs(CtfTraces, Recordings, "babeltrace")]
    public void Times_names_and_fields_agree_with_Babeltrace()
    {
        var folders = Directory
            .GetFiles(Repository.At(CtfTraces), "metadata", SearchOption.AllDirectories)
            .Concat(Directory.GetFiles(Repository.At(Recordings), "metadata", SearchOption.AllDirectories))
            .Select(Path.GetDirectoryName)
            .Where(folder => !folder.Contains("CTF2"))
            .ToList();
        Assert.True(folders.Count >= 10);
        foreach (var folder in folders)
        {
            var theirs = Shell
                .Run(folder, "babeltrace", "--clock-seconds", "--no-delta", "--names", "all", ".")
                .Succeeded()
                .Output;
            var expected = EventStart().Split(theirs).Skip(1).Select(FromBabeltrace);
            var actual = CtfValues.Read(folder).Select(WithUnsignedValues);
            Assert.Equal(expected.Order(StringComparer.Ordinal), actual.Order(StringComparer.Ordinal));
        }
    }

    [Needs(CtfTraces)]
    public void CTF_2_metadata_decodes_the_same_streams_alike() =>
        Assert.Equal(
            CtfValues.Read(Repository.At($"{CtfTraces}/trace-with-index")).Select(values => values.ToString()),
            CtfValues.Read(Repository.At($"{CtfTraces}/CTF2-7.0-trace-with-index")).Select(values => values.ToString())
        );

    [Needs(CtfTraces)]
    public void No_two_threads_of_a_real_kernel_trace_share_a_core_at_once()
    {
        var coresByTrace = new Dictionary<string, int>
        {
            ["kernel-4cpu"] = 4,
            ["lttng-tracefile-rotation"] = 4,
            ["perf-taskset2"] = 3,
        };
        foreach (var (name, cores) in coresByTrace)
        {
            var byCore = RunningIntervalsByCore(Repository.At($"{CtfTraces}/{name}"));
            Assert.Equal(cores, byCore.Count);
            Assert.All(byCore.SelectMany(core => core.Zip(core.Skip(1))), pair =>
                Assert.True(pair.First.End <= pair.Second.Start)
            );
        }
    }

    [Needs(Recordings)]
    public void LTTng_and_perf_give_the_model_of_the_same_run_in_CSV()
    {
        var csv = Derive(Repository.SampleTraces);
        var raw = Derive(Repository.At($"{Recordings}/two-hosts-lttng"));
        Assert.Equal(csv.AsTraced.Workload.Channels, raw.AsTraced.Workload.Channels);
        Assert.Equal(
            csv.Outline.Mappings.Select(entry => (entry.Process, entry.Host, entry.Events)),
            raw.Outline.Mappings.Select(entry => (entry.Process, entry.Host, entry.Events))
        );
        Assert.Equal(Shapes(csv), Shapes(raw));
        Assert.All(csv.Outline.Mappings.Zip(raw.Outline.Mappings), pair =>
            Assert.InRange((double)pair.Second.Cycles / pair.First.Cycles, 0.995, 1.005)
        );

        static IEnumerable<WorkloadEvent> Shapes(Model model) =>
            model.AsTraced.Events.ByProcess.SelectMany(events => events).Select(WithoutMeasuredValues);

        static WorkloadEvent WithoutMeasuredValues(WorkloadEvent traced) =>
            traced with
            {
                Cycles = 0,
                Time = traced.Kind == EventKind.SetTimer ? traced.Time : 0,
            };
    }

    [Needs("cc", "lttng", "lttng-gen-tp", "perf", "root")]
    public void The_documented_steps_record_a_program_for_real()
    {
        using var scratch = new Scratch();
        var sample = Repository.At("samples/Recording");
        Shell
            .Run(
                sample,
                "cc",
                "-O2",
                "-Wall",
                "-Wextra",
                "-Werror",
                "-I.",
                "demo.c",
                "ipc.c",
                "-llttng-ust",
                "-o",
                scratch["demo"]
            )
            .Succeeded();
        Shell.Run(sample, "sh", "record.sh", scratch["traces/normal/main"], scratch["demo"]).Succeeded();

        var design = Derive(scratch["traces"]).AsTraced;
        var script = Script.Of(design);
        Assert.Equal(
            ["camera -> filter 200", "filter -> camera 200"],
            design.Workload.Channels.Select((channel, index) => $"{channel} {script.MessagesOn(index)}")
        );
        Assert.All(script.CyclesByProcess, cycles => Assert.True(cycles > 0));
    }

    private static List<List<StatusInterval>> RunningIntervalsByCore(string folder)
    {
        var recording = new CtfRecording(folder, TracePoints.Read(), new ReadContext(new(), ReadProgress.Silent));
        recording.Read(CtfTrace.Below(folder));
        var status = recording.Scheduler.ToStatus(new Findings());

        var running = status.Tasks.SelectMany(task => task.Intervals).Where(interval => interval.IsRunning);
        var inOrder = running.OrderBy(interval => (interval.Start, interval.End));
        return [.. inOrder.GroupBy(interval => interval.Core).Select(core => core.ToList())];
    }

    private static string WithUnsignedValues(CtfValues decoded) =>
        (decoded with { Values = decoded.Values.ConvertAll(Unsigned) }).ToString();

    // In hexadecimal, Babeltrace prints a negative number as its 32 or 64 bits.
    private static string Unsigned(string value)
    {
        if (!Int128.TryParse(value, CultureInfo.InvariantCulture, out var number))
            return value;

        var isNegativeInt32 = (long)number is < 0 and >= int.MinValue;
        return isNegativeInt32 ? $"{(uint)number}" : $"{(ulong)number}";
    }

    private static string FromBabeltrace(string line)
    {
        var head = Head().Match(line);
        var time = SampleCopy.Nanoseconds(head.Groups[1].Value);
        var name = head.Groups[2].Value;

        var fieldsStart = Fields().Match(line);
        var fields = fieldsStart.Success ? line[fieldsStart.Index..] : "";
        var values = Value().Matches(fields).Select(match => ValueFromBabeltrace(match.Groups[1].Value));
        return new CtfValues(time, name, [.. values]).ToString();
    }

    private static string ValueFromBabeltrace(string value) =>
        value switch
        {
            ['"', .. var text, '"'] => $"'{text}'",
            ['0', 'x', .. var hex] => Unsigned($"{Convert.ToUInt64(hex, 16)}"),
            ['0', _, ..] => Unsigned($"{Convert.ToUInt64(value, 8)}"),
            _ => Unsigned(value),
        };

    [GeneratedRegex("^timestamp = ", RegexOptions.Multiline)]
    private static partial Regex EventStart();

    [GeneratedRegex(@"^([\d.]+),.*? name = (.*?)(?:, (?:stream|event)\.|$)")]
    private static partial Regex Head();

    [GeneratedRegex(@"stream\.event\.context = |event\.context = |event\.fields = ")]
    private static partial Regex Fields();

    [GeneratedRegex("""= (".*?"(?=,| \}| \])|0x[0-9A-Fa-f]+|-?\d+)""", RegexOptions.Singleline)]
    private static partial Regex Value();
}
