using CompDse.Traces;
using static CompDse.Tests.KernelStory;

namespace CompDse.Tests;

/// <summary>
/// How a kernel trace without execution records becomes a model. A millisecond of work is a million cycles.
/// </summary>
public sealed class KernelTraceTests : IDisposable
{
    private readonly Scratch _files = new();
    private readonly Findings _findings = new();

    private string Warnings => string.Join('\n', _findings.Warnings.Select(warning => warning.Message));

    /// <summary>
    /// On one core each, a works for 10 ms and wakes b, which has slept since 1 ms and then works for 5 ms.
    /// </summary>
    internal static KernelStory Handover(char context = '.', bool hasFlags = true, string wakeUp = "sched_waking") =>
        new KernelStory(hasFlags)
            .Switch(0, 0, "a:10")
            .Switch(0, 1, "b:11")
            .Switch(1, 1, Idle)
            .Wake(10, 0, "b:11", context, wakeUp)
            .Switch(10, 0, Idle)
            .Switch(10, 1, "b:11")
            .Switch(15, 1, Idle);

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData('.', true, 10)]
    [InlineData('.', false, 10)]
    [InlineData('h', true, 15)]
    public void A_wake_up_is_a_dependency_unless_an_interrupt_makes_it(char context, bool hasFlags, int milliseconds)
    {
        var model = Derive(Handover(context, hasFlags));
        Assert.Equal(15.Milliseconds, Makespan(model.AsTraced));
        Assert.Equal(milliseconds.Milliseconds, WithWork(model, A, 50));
        Assert.Contains(context == '.' ? "only at 1 wake-up" : "no threads were chosen", Warnings);
        Assert.Equal(!hasFlags, Warnings.Contains("does not show interrupts"));
    }

    [Fact]
    public void The_events_of_an_interrupt_tell_a_timer_from_the_thread_that_it_interrupts()
    {
        var story = new KernelStory(hasFlags: false)
            .Switch(0, 0, "a:10")
            .Switch(0, 1, "b:11")
            .Switch(1, 1, Idle)
            .Event(10, 0, "timer:hrtimer_expire_entry", "hrtimer=0xff function=hrtimer_wakeup")
            .Wake(10, 0, "b:11")
            .Event(10, 0, "timer:hrtimer_expire_exit", "hrtimer=0xff")
            .Switch(10, 0, Idle)
            .Switch(10, 1, "b:11")
            .Switch(15, 1, Idle);
        Assert.Equal(15.Milliseconds, WithWork(Derive(story), A, 50));
    }

    [Fact]
    public void Without_interrupts_a_wait_as_long_as_one_that_ended_on_an_idle_core_is_a_timer()
    {
        var story = new KernelStory(hasFlags: false)
            .Switch(0, 0, "a:10")
            .Switch(0, 1, "b:11")
            .Switch(1, 1, Idle)
            .Wake(5, 1, "b:11")
            .Switch(5, 1, "b:11")
            .Switch(6, 1, Idle)
            .Wake(10, 0, "b:11")
            .Switch(10, 0, Idle)
            .Switch(10, 1, "b:11")
            .Switch(15, 1, Idle);
        Assert.Equal(15.Milliseconds, WithWork(Derive(story), A, 50));
    }

    [Fact]
    public void Without_interrupts_a_poll_that_has_timed_out_is_a_timer()
    {
        var story = new KernelStory(hasFlags: false)
            .Switch(0, 0, "a:10")
            .Switch(0, 1, "b:11")
            .Event(1, 1, "syscalls:sys_enter_ppoll", "ufds: 0x0, nfds: 0x0, tsp: 0x10")
            .Switch(1, 1, Idle)
            .Wake(10, 0, "b:11")
            .Switch(10, 0, Idle)
            .Switch(10, 1, "b:11")
            .Event(10, 1, "syscalls:sys_exit_ppoll", "0x0")
            .Switch(15, 1, Idle);
        Assert.Equal(15.Milliseconds, WithWork(Derive(story), A, 50));
    }

    [Fact]
    public void A_packet_that_always_finds_a_chosen_thread_on_the_core_comes_from_that_thread() =>
        Assert.Equal(10.Milliseconds, WithWork(Derive(Handover(context: 's')), A, 50));

    [Fact]
    public void A_wait_for_a_packet_of_an_unknown_sender_is_reported()
    {
        Derive(Handover().Wake(20, 0, "a:10", 's').Switch(20, 0, "a:10").Switch(21, 0, Idle));
        Assert.Contains("a packet that is not followed, ended 1 wait", Warnings);
    }

    [Theory]
    [InlineData("sched_wakeup", "sched_wakeup but no sched_waking", 10)]
    [InlineData("sched_stat_wait", "the trace has no wake-ups", 15)]
    public void A_trace_without_sched_waking_is_named(string wakeUp, string warning, int milliseconds)
    {
        Assert.Equal(milliseconds.Milliseconds, WithWork(Derive(Handover(wakeUp: wakeUp)), A, 50));
        Assert.Contains(warning, Warnings);
    }

    [Theory]
    [InlineData('.', 10)]
    [InlineData('h', 15)]
    public void A_thread_that_slept_at_the_start_waits_for_its_waker_or_its_traced_time(char context, int milliseconds)
    {
        var story = new KernelStory()
            .Switch(0, 0, "a:10")
            .Wake(10, 0, "b:11", context)
            .Switch(10, 0, "b:11")
            .Switch(15, 0, Idle);
        Assert.Equal(milliseconds.Milliseconds, WithWork(Derive(story), A, 50));
    }

    [Fact]
    public void An_id_that_is_used_again_is_another_thread()
    {
        var story = new KernelStory()
            .Switch(0, 0, "a:10")
            .Switch(1, 0, "sh:5", "Z")
            .Fork(2, 0, "sh:10")
            .Switch(3, 0, "b:10")
            .Switch(7, 0, Idle, "Z");
        Assert.Equal(["a 1000000", "b 4000000", "sh 2000000"], Work(Derive(story)));
    }

    [Fact]
    public void A_missing_switch_is_filled_in_and_reported()
    {
        var story = Handover().Wake(20, 0, "a:10", 'h').Running(0, "a:10").Switch(22, 0, Idle);
        Assert.Equal(["a 12000000", "b 6000000"], Work(Derive(story)));
        Assert.Contains("1 switch must be missing", Warnings);
    }

    // Without preemption, b's second job would wait until a ends at 98 ms, and its last would end after 130 ms.
    [Fact]
    public void A_trace_with_few_waits_for_a_core_still_gives_a_scheduler_that_preempts()
    {
        var story = new KernelStory().Switch(0, 0, "a:10");
        for (var time = 10; time < 60; time += 10)
            story.Wake(time, 0, "b:11", 'h').Switch(time, 0, "b:11", "R").Switch(time + 2, 0, "a:10");

        Assert.Equal(100.Milliseconds, Makespan(Derive(story.Switch(100, 0, Idle, "Z")).AsTraced));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(90, true)]
    public void A_thread_that_may_have_run_long_before_its_cores_first_event_is_named(int time, bool isNamed)
    {
        Derive(new KernelStory().Switch(0, 0, "a:10").Running(1, "b:11").Switch(time, 1, Idle).Switch(100, 0, Idle));
        Assert.Equal(isNamed, Warnings.Contains("'b' has a core whose first event comes"));
    }

    [Fact]
    public void The_load_of_other_threads_is_mended_by_choosing_them()
    {
        var story = new KernelStory().Switch(0, 0, "a:10").Switch(1, 0, "b:11", "R").Switch(9, 0, "a:10");
        Derive(story.Switch(10, 0, Idle), new() { Threads = ["a"] });
        Assert.Matches("threads that are not chosen, above all 'b', took 80% .* Choose them too", Warnings);
    }

    [Fact]
    public void Inspect_lists_the_other_traces_beside_a_recording_that_perf_cannot_read()
    {
        _files.Write("a.data", "PERFILE2 and no more");
        _files.Write("b/sched.txt", Handover().ToString());

        var survey = ToolJson("inspect", _files.Root);

        Assert.Equal(7, survey.GetProperty("events").GetInt32());
        Assert.False(survey.GetProperty("derivable").GetBoolean());
    }

    [Fact]
    public void A_trace_of_one_command_is_refused()
    {
        var story = new KernelStory();
        for (var time = 0; time < 5; time++)
            story.Running(0, "a:10").Switch(time, 0, Idle);
        Fails("CDSE1006", () => Derive(story), "only one command is traced", "perf sched record");
    }

    [Theory]
    [InlineData("", "", "gzip sh")]
    [InlineData("gz*", "", "gzip")]
    [InlineData("30", "", "daemon")]
    [InlineData("daemon", "sh", "daemon gzip sh")]
    public void Threads_are_chosen_by_name_id_or_ancestor_and_else_are_the_traced_command(
        string thread,
        string ancestor,
        string names
    )
    {
        var options = new DerivationOptions { Threads = Words(thread), Ancestors = Words(ancestor) };
        Assert.Equal(
            Words(names),
            Derive(Command("sh"), options).Outline.Processes.Select(process => process.Name).Order()
        );

        static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    [Fact]
    public void If_the_tracer_only_sleeps_the_other_programs_are_taken()
    {
        var names = Derive(Command("sleep", child: "sleep")).Outline.Processes.Select(process => process.Name);
        Assert.Equal(["daemon", "sleep", "sleep-2"], names.Order());
        Assert.Contains("the programs that did real work", Warnings);
    }

    [Fact]
    public void An_unknown_name_lists_the_candidates() =>
        Fails(
            "CDSE1030",
            () => Derive(Command("sh"), new() { Threads = ["gzp"] }),
            "nearest name is 'gzip'",
            "'daemon'"
        );

    [Fact]
    public void Inspect_lists_each_thread_with_its_running_time_and_its_parent()
    {
        var file = _files.Write("trace", Command("sh").ToString());
        var threads = ToolJson("inspect", file).GetProperty("threads").EnumerateArray();
        var gzip = threads.Single(thread => thread.GetProperty("name").GetString() == "gzip");
        Assert.Equal(0.004, gzip.GetProperty("running_s").GetDouble());
        Assert.Equal(20, gzip.GetProperty("parent").GetInt32());
        Assert.Matches(@"gzip +21 +4\.0+ ms +sh \(20\)", RunTool("inspect", file).Succeeded().Output);
    }

    // The reader needs the bytes at 6 ms. If the writer takes twice as long, they come at 8 ms, and 3 ms of work
    // follow.
    [Theory]
    [InlineData("x86-64")]
    [InlineData("Arm64")]
    [InlineData("perf")]
    [InlineData("ftrace")]
    public void System_calls_give_a_message_for_which_nobody_waited(string form)
    {
        var model = Derive(PipeStory(form));
        Assert.Equal(9.Milliseconds, Makespan(model.AsTraced));
        Assert.Equal(11.Milliseconds, WithWork(model, Process.Named("sh"), 200));
    }

    [Fact]
    public void Hosts_without_messages_start_together_and_are_named_after_their_files()
    {
        _files.Write("left.txt", Handover().ToString());
        _files.Write("right/ftrace.txt", Handover().ToString().Replace(" 100.", " 7000."));
        var model = ModelDerivation.Derive(_files.Root, _findings);
        Assert.Equal(["left", "right"], model.Outline.Hosts.Select(host => host.Name));
        Assert.Equal(15.Milliseconds, Makespan(model.AsTraced));
        Assert.Contains("The hosts are independent", Warnings);
    }

    // The request and the reply each take 100 us, and the server works for 4 ms between them.
    [Fact]
    public void Segments_become_messages_between_hosts_whose_clocks_differ()
    {
        WriteConversation(_files.Root);
        var model = ModelDerivation.Derive(_files.Root, _findings);
        Assert.Contains("moved by -5 s", Warnings);
        Assert.Equal(6200.Microseconds, Makespan(model.AsTraced));
        Assert.Equal(4200.Microseconds, WithWork(model, Process.Named("server"), 50));
        Assert.Equal(
            ["client>server", "launch>client", "server>client"],
            model.Outline.Channels.Select(channel => $"{channel.Source}>{channel.Target}").Order()
        );
    }

    [Fact]
    public void A_peer_that_is_not_traced_is_an_endpoint()
    {
        WriteConversation(_files.Root);
        var model = ModelDerivation.Derive(_files["one"], _findings);
        Assert.Equal(["10.0.0.2:2"], model.Outline.Endpoints);
        Assert.Equal(5200.Microseconds, WithWork(model, Process.Named("client"), 50));
    }

    [Fact]
    public void A_trace_with_too_many_events_is_refused()
    {
        var file = _files.Write("trace", Handover().ToString());
        var options = new ReadOptions(Encoding: null, Columns: [], new(_findings, ReadProgress.Silent));
        new KernelEventText(new(file, mostEvents: 7)).Read(file, options);

        var error = Assert.Throws<CompDseException>(() =>
            new KernelEventText(new(file, mostEvents: 6)).Read(file, options)
        );
        Assert.Equal("CDSE1014", error.Code);
    }

    [Fact]
    public void A_recording_that_perf_cannot_read_names_the_way_out() =>
        Fails("CDSE4008", () => Fixtures.Derive(_files.Write("perf.data", "PERFILE2 and no more")), "perf script");

    /// <summary>A request whose sequence numbers wrap around, and a reply that arrives in two segments.</summary>
    internal static void WriteConversation(string folder)
    {
        const uint Request = uint.MaxValue - 9;
        new LttngHost(Path.Combine(folder, "one"), own: 1, peer: 2)
            .Runs(0, "client")
            .Sends(1000, Request, acknowledged: 500, bytes: 30)
            .Sleeps(1000, "client")
            .Receives(5200, sequence: 500, acknowledged: 20, bytes: 1000)
            .Receives(5200, sequence: 1500, acknowledged: 20, bytes: 1000, wakes: "client")
            .Runs(5200, "client")
            .Sleeps(6200, "client")
            .Save();
        new LttngHost(Path.Combine(folder, "two"), own: 2, peer: 1, clockOffset: 5_000_000)
            .Receives(1100, Request, acknowledged: 500, bytes: 30, wakes: "server")
            .Runs(1100, "server")
            .Sends(5100, sequence: 500, acknowledged: 20, bytes: 2000)
            .Sleeps(5100, "server")
            .Save();
    }

    /// <summary>
    /// A shell makes a pipe and a child, which finds the shell's 100 bytes in the pipe without waiting.
    /// </summary>
    internal static KernelStory PipeStory(string form)
    {
        var story = new KernelStory().Switch(0, 0, "sh:10");
        Call(0, 0, "pipe2", x64: 293, arm64: 59, descriptor: 0, result: 0);
        story.Fork(0, 0, "cat:11").Switch(0, 1, "cat:11");
        Call(4, 0, "write", x64: 1, arm64: 64, descriptor: 4, result: 100);
        Call(5, 0, "nanosleep", x64: 35, arm64: 101, descriptor: 0, result: null);
        story.Switch(5, 0, Idle);
        Call(6, 1, "read", x64: 0, arm64: 63, descriptor: 3, result: 100);
        return story.Switch(9, 1, Idle, "Z");

        void Call(int time, int core, string name, int x64, int arm64, int descriptor, int? result)
        {
            var number = form == "Arm64" ? arm64 : x64;
            var (entry, exit) = form switch
            {
                "perf" => (
                    $"syscalls:sys_enter_{name}: fd: 0x{descriptor:x8}",
                    $"syscalls:sys_exit_{name}: 0x{result:x}"
                ),
                "ftrace" => ($"sys_{name}(fd: {descriptor})", $"sys_{name} -> 0x{result:x}"),
                _ => ($"sys_enter: NR {number} ({descriptor}, 0, 1000, 0, 0, 0)", $"sys_exit: NR {number} = {result}"),
            };
            story.Line(time, core, entry);
            if (result is not null)
                story.Line(time, core, exit);
        }
    }

    /// <summary>perf starts a command that makes a child, while a daemon and a thread of the kernel run too.</summary>
    private static KernelStory Command(string command, string child = "gzip") =>
        new KernelStory(hasFlags: false)
            .Switch(0, 0, "perf:19")
            .Switch(1, 0, "perf-exec:20")
            .Fork(2, 0, $"{command}:21")
            .Switch(3, 0, $"{child}:21", previousName: command)
            .Switch(7, 0, "daemon:30", "Z")
            .Switch(9, 0, "ksoftirqd/0:3")
            .Switch(10, 0, Idle);

    private static Duration WithWork(Model model, Process process, int percent) =>
        Makespan(model.AsTraced.With(process.Work, percent.Percent));

    private static IEnumerable<string> Work(Model model) =>
        model.Outline.Mappings.Select(mapping => $"{mapping.Process} {mapping.Cycles}").Order();

    private Model Derive(KernelStory story, DerivationOptions options = null) =>
        ModelDerivation.Derive(_files.Write("trace", story.ToString()), _findings, options: options);
}
