using System.IO.Compression;
using System.Text;
using CompDse.Traces;

namespace CompDse.Tests;

/// <summary>
/// Seeded damage to the input of each parser ends in a result or in a clear error, and takes little memory.
/// </summary>
public sealed class MutationTests : IDisposable
{
    private const int Rounds = 400;

    /// <summary>Texts that mean something to one of the parsers.</summary>
    private static readonly string[] TextInsertions =
    [
        "\"",
        "\n",
        ",",
        ";",
        "{",
        "}",
        "[",
        "]",
        "-",
        ".",
        "0",
        "99999999999999999999",
        "1e308",
        "\\",
        "/*",
        ":",
        " ",
        "null",
        "\u001e",
    ];

    private static readonly byte[][] Insertions =
    [
        .. TextInsertions.Select(Encoding.UTF8.GetBytes),
        [0],
        [0xff],
        [0xff, 0xff, 0xff, 0xff],
        [0xff, 0xff, 0xff, 0x7f],
        [0x80],
        [0xef, 0xbf, 0xbe],
    ];

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("csv/execution.csv")]
    [InlineData("csv/status.csv")]
    [InlineData("csv/host.json")]
    [InlineData("ctf/trace/metadata")]
    [InlineData("ctf/trace/channel_0")]
    [InlineData("ctf/perf.txt")]
    [InlineData("ctf/tracepoints.json")]
    public void Damage_to_a_trace_never_crashes_nor_deadlocks(string file)
    {
        using var traces = new TraceFolder();
        traces
            .Process("a", "csv")
            .Main(0, 95)
            .Runs(0, 12)
            .Waits(12, 14)
            .Runs(80, 95)
            .Sets("t", 1, 5)
            .Handles("t", 7)
            .SetsPeriodic("p", 7, 40)
            .Handles("p", 83)
            .Handles("p", 88)
            .Sends("1", 8, 10, "10.0.0.1:1", "10.0.0.2:2")
            .Sends("q", 10, 12, "10.0.0.1:1", "10.0.0.9:9")
            .Receives("r", 80, 82, "10.0.0.9:9", "10.0.0.1:1")
            .Receives("2", 90, 92, "10.0.0.2:2", "10.0.0.1:1");
        _files.Copy(traces.Write(), "traces");
        _files.Write(
            "traces/m/csv/host.json",
            """{"frequency": "1 GHz", "cores": 2, "addresses": ["10.0.0.1/24"], "clock_offset": 0.000001, "encoding": "utf-8"}"""
        );
        _files.Write(
            "traces/m/ctf/perf.txt",
            KernelTextTests.Story("perf script")
                + "x 1 [000] 0.000095: power:cpu_frequency: state=800000 cpu_id=1\n"
                + "a 7 [001] 0.000096: PERF_RECORD_SWITCH_CPU_WIDE OUT preempt\nCPU:1 [LOST 12 EVENTS]\n"
        );
        _files.Write(
            "traces/m/ctf/tracepoints.json",
            """{"events": {"compdse:record": [{"when": {"size": 1}, "location": "{location}", "id": "x{size:ipv4}"}]},"""
                + """ "columns": {"ts": "t"}}"""
        );
        new CtfWriter(_files["traces/m/ctf/trace"], CtfWriter.RecordEvent)
            .Event(0, 25_000, 0, "b", 7, "instant", "receive", "1", 40L, 0L, "10.0.0.1:1", "10.0.0.2:2")
            .EndPacket(0)
            .Event(0, 70_000, 0, "b", 7, "instant", "send", "2", 40L, 0L, "10.0.0.2:2", "10.0.0.1:1")
            .Save();

        Mutate($"traces/m/{file}", () => DeriveWithoutDeadlock(_files["traces"]));
    }

    [Theory]
    [InlineData("x86-64")]
    [InlineData("ftrace")]
    public void Damage_to_the_text_of_a_kernel_trace_never_crashes_nor_deadlocks(string form)
    {
        var story = KernelTraceTests
            .PipeStory(form)
            .Wake(10, 1, "sh:10", 's')
            .Switch(10, 0, "sh:10")
            .Switch(11, 0, "a:4");
        var file = _files.Write($"{form}.txt", story.ToString());
        Mutate(Path.GetFileName(file), () => DeriveWithoutDeadlock(file));
    }

    [Fact]
    public void Damage_to_the_packets_of_a_kernel_trace_never_crashes_nor_deadlocks()
    {
        KernelTraceTests.WriteConversation(_files.Root);
        Mutate("one/channel_0", () => DeriveWithoutDeadlock(_files.Root));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Damage_to_an_Amalthea_model_never_crashes(bool isZipped)
    {
        var path = _files["model.amxmi"];
        if (isZipped)
        {
            using var archive = ZipFile.Open(path, ZipArchiveMode.Create);
            archive.CreateEntryFromFile(AmaltheaFileTests.Sample, "model.amxmi");
        }
        else
        {
            File.Copy(AmaltheaFileTests.Sample, path);
        }

        Mutate("model.amxmi", () => TaskLoad.All(Derive(path).AsTraced));
    }

    [Theory]
    [InlineData("metadata")]
    [InlineData("stream")]
    public void Damage_to_CTF_2_never_crashes(string file)
    {
        _files.Write("metadata", CtfDecodingTests.Ctf2(CtfDecodingTests.Ctf2Payload));
        File.WriteAllBytes(_files["stream"], Convert.FromHexString(CtfDecodingTests.Ctf2Bytes.Replace(" ", "")));
        Mutate(file, () => CtfValues.Read(_files.Root));
    }

    [Theory]
    [InlineData("metadata", RosDistribution.Jazzy)]
    [InlineData("channel_0", RosDistribution.Galactic)]
    [InlineData("channel_1", RosDistribution.Humble)]
    public void Damage_to_a_ROS_2_trace_never_crashes(string file, RosDistribution distribution)
    {
        Ros2Folder.CameraAndDetector(distribution).Save(_files.Root, end: 109);
        Mutate(file, () => Makespan(Derive(_files.Root).AsTraced.With(Design.RunDuration, 109.Milliseconds)));
    }

    [Fact]
    public void Damage_to_metadata_in_packets_never_crashes()
    {
        new CtfWriter(_files.Root, "event { name = e; };").Event(0, 1, 0, "p", 7).Save();
        var text = File.ReadAllBytes(_files["metadata"]);
        File.WriteAllBytes(_files["metadata"], [.. text.Chunk(40).SelectMany(MetadataPacket)]);
        Mutate("metadata", () => TraceSurvey.Of(_files.Root, ReadProgress.Silent));
    }

    [Theory]
    [InlineData("run.tar")]
    [InlineData("run.zip")]
    [InlineData("run.tar.xz")]
    public void Damage_to_an_archive_never_crashes(string file)
    {
        var table = _files.Write("content/execution.csv", "ts,process,location,class,id\n1,a,start,,\n2,a,end,,\n");
        File.SetLastWriteTime(table, new DateTime(2020, 1, 1));
        var archive = file switch
        {
            "run.tar" => Archives.Tar(Archives.FileEntry("run/execution.csv", File.ReadAllBytes(table))),
            "run.zip" => Archives.Of(_files["content"], file),
            _ => Archives.TarXz,
        };
        _files.WriteBytes(file, archive);
        Mutate(file, () => TraceSurvey.Of(_files[file], ReadProgress.Silent));
    }

    [Theory]
    [InlineData("jobs.btf", "#typeTable\n#-0 T\n#entityMapping 2 Alarm\n" + BtfSamples.Jobs)]
    [InlineData("switches.btf", BtfSamples.Switches)]
    public void Damage_to_BTF_never_crashes_nor_deadlocks(string file, string text)
    {
        _files.Write(file, text);
        Mutate(file, () =>
        {
            var design = Derive(_files[file]).AsTraced;
            Assert.NotEqual("CDSE3007", (Record.Exception(() => Script.Of(design)) as CompDseException)?.Code);
            new Simulator().Load(design);
        });
    }

    [Theory]
    [InlineData("model/outline.compdse")]
    [InlineData("model/m.events")]
    public void Damage_to_a_model_never_crashes(string file)
    {
        using var traces = new TraceFolder();
        traces
            .Process("a a", "x")
            .Runs(0, 12)
            .Sets("t", 1, 5)
            .Handles("t", 7)
            .Sends("1", 8, 10, "10.0.0.1:1", "10.0.7.2:2")
            .Receives("r", 10, 12, "10.0.0.9:9", "10.0.0.1:1");
        traces.Process("b", "y").Runs(20, 22).Receives("1", 20, 22, "10.0.0.1:1", "10.0.7.2:2");
        traces.Derive().Save(_files["model"]);
        Mutate(file, () => Makespan(Model.Load(_files["model"]).AsTraced));
    }

    [Theory]
    [InlineData("model/outline.compdse")]
    [InlineData("model/day.events")]
    [InlineData("model/values.lists")]
    public void Damage_to_a_model_of_tasks_never_crashes(string file)
    {
        _files.Write(
            "model/outline.compdse",
            """
            compdse-model 2
            host h cores=1x2GHz:big,2x1GHz accelerators=1x1GHz:gpu scheduler=edf context-switch=1us
            process pool host=h workers=2 affinity=0+1
            process replay
            topic state keeps=last-value
            topic frames capacity=2 when-full=drop-oldest input=uniform(1ms, 2ms) input-size=4kB
            mode day duration=10ms
            map day replay host=h events=4 cycles=30
            task tick timer process=replay number=0 period=2ms activation-limit=1
            task plan periodic period=1ms offset=1us jitter=1us deadline=900us communication=let host=h priority=3
              read state
              compute traced(@plan) big=sampled(1,2)
              write frames size=8B
            task irq sporadic gap=1ms extra=pareto(1ms,2.5) preemptive=no process=pool
              poll frames at-most=2
              sleep 1us
            task draw triggered frames process=pool mode=day
              offload gpu 500
            chain c replay plan draw
            end
            """
        );
        _files.Write(
            "model/day.events",
            "compdse-events 2\nprocess replay\ntimer 0 2ms\nhandler 0\nread-topic frames 10\nwrite-topic state 8 20\n"
        );
        _files.Write("model/values.lists", "compdse-lists 1\nlist plan\n100\n200\n300\nlist spare\n1ms\nend\n");
        Mutate(file, () => Script.Of(Model.Load(_files["model"]).AsTraced));
    }

    private static void DeriveWithoutDeadlock(string traces)
    {
        var design = Derive(traces).AsTraced;
        Assert.NotEqual("CDSE3007", (Record.Exception(() => Script.Of(design)) as CompDseException)?.Code);
        Makespan(design);
    }

    /// <summary>A packet of CTF 1.8 metadata, with two bytes of padding after its content.</summary>
    private static byte[] MetadataPacket(byte[] content)
    {
        const int HeaderBytes = 37;
        byte[] magic = [0x57, 0x1d, 0xd1, 0x75];
        var uuidAndChecksum = new byte[20];
        byte[] schemesAndVersion = [0, 0, 0, 1, 8];
        var padding = new byte[2];
        var contentBits = BitConverter.GetBytes(8 * (HeaderBytes + content.Length));
        var totalBits = BitConverter.GetBytes(8 * (HeaderBytes + content.Length + padding.Length));
        return
        [
            .. magic,
            .. uuidAndChecksum,
            .. contentBits,
            .. totalBits,
            .. schemesAndVersion,
            .. content,
            .. padding,
        ];
    }

    /// <summary>Flips a bit, inserts, overwrites, deletes or repeats some bytes, or cuts off the end.</summary>
    private static byte[] Damaged(byte[] bytes, Random random)
    {
        var position = random.Next(bytes.Length);
        var repeatedStart = random.Next(bytes.Length);
        var insertion = Insertions[random.Next(Insertions.Length)];
        var deletedEnd = Math.Min(bytes.Length, position + random.Next(1, 12));

        var before = bytes[..position];
        var overwrittenEnd = Math.Min(bytes.Length, position + insertion.Length);
        var repeated = bytes[repeatedStart..Math.Min(bytes.Length, repeatedStart + 80)];
        return random.Next(7) switch
        {
            0 => [.. before, (byte)(bytes[position] ^ (1 << random.Next(8))), .. bytes[(position + 1)..]],
            1 => [.. before, .. insertion, .. bytes[position..]],
            2 or 3 => [.. before, .. insertion, .. bytes[overwrittenEnd..]],
            4 => [.. before, .. bytes[deletedEnd..], (byte)'\n'],
            5 => [.. before, .. repeated, .. bytes[position..]],
            _ => bytes[..(position + 1)],
        };
    }

    private void Mutate(string file, Action read)
    {
        read();
        var whole = File.ReadAllBytes(_files[file]);
        var random = new Random(file.Length);
        var refused = 0;
        var rounds = int.TryParse(Environment.GetEnvironmentVariable("COMPDSE_MUTATIONS"), out var more)
            ? more
            : Rounds;
        for (var round = 0; round < rounds; round++)
        {
            var bytes = whole;
            var damageCount = random.Next(1, 3);
            for (var damage = 0; damage < damageCount; damage++)
                bytes = Damaged(bytes, random);
            File.WriteAllBytes(_files[file], bytes);

            var allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(read);
            Assert.True(
                error is null or CompDseException,
                $"Round {round} of {Convert.ToBase64String(bytes)}: {error}"
            );
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocatedBefore, 0, 200_000_000);
            if (error is not null)
                refused++;
        }

        Assert.InRange(refused, 1, rounds - 1);
    }
}
