using static CompDse.Tests.RecordingFolder;

namespace CompDse.Tests;

/// <summary>
/// What the kernel does with descriptors, threads and children, beyond what the arguments of a call show.
/// </summary>
public sealed class RecordedThreadTests : IDisposable
{
    private readonly RecordingFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [NeedsTheory("root", "cc")]
    [InlineData("accept stack")]
    [InlineData("message stack")]
    [InlineData("accept data")]
    [InlineData("open data")]
    public void A_pipe_is_followed_although_the_lowest_descriptor_was_taken_unseen(string taken)
    {
        var model = _folder.Record($"kernel held {taken}");
        Assert.Equal(Enumerable.Repeat(1000L, 20), Reads(model, "reader", from: "writer"));
        Assert.Empty(_folder.Warnings);
    }

    [Needs("root", "cc")]
    public void A_pipe_that_is_opened_by_name_is_found_without_a_blocked_read()
    {
        var model = _folder.Record("sh -c 'mkfifo named; seq 100 > named & (exec < named; sleep 0.2; exec wc -l)'");
        Assert.Equal(292, Reads(model, "wc", from: "seq").Sum());
    }

    [Needs("root", "cc")]
    public void A_thread_that_pins_itself_by_its_id_leaves_one_core()
    {
        Assert.Single(_folder.Record("kernel pin self").Outline.Hosts[0].CoreHertz);
        Assert.DoesNotContain(_folder.Warnings, warning => warning.Contains("cores", StringComparison.Ordinal));
    }

    [NeedsTheory("root", "cc", "taskset")]
    [InlineData("kernel pin all")]
    [InlineData("taskset -c $(grep Cpus_allowed_list /proc/self/status | cut -f2) kernel work")]
    public void A_thread_that_allows_itself_all_cores_has_them_all_though_it_uses_one(string command) =>
        Assert.Equal(
            int.Parse(_folder.Run("nproc").Output, null),
            _folder.Record(command).Outline.Hosts[0].CoreHertz.Length
        );

    [Needs("root", "cc")]
    public void A_thread_that_executes_a_program_goes_on_under_the_id_of_the_first()
    {
        var model = _folder.Record("kernel execute");
        Assert.Equal(["reader", "reader/worker"], model.Outline.Processes.Select(process => process.Name).Order());

        // The thread works for 50 ms before the exec and for 50 ms after it.
        Assert.InRange(
            new Duration(model.Outline.Mappings.Sum(process => process.Running)),
            100.Milliseconds,
            130.Milliseconds
        );
        Assert.Empty(_folder.Warnings);
    }

    [NeedsTheory("root", "cc")]
    [InlineData("pid")]
    [InlineData("any")]
    [InlineData("handle")]
    [InlineData("blind")]
    public void A_parent_follows_the_child_that_waitid_gives(string by)
    {
        _folder.Record($"kernel wait {by}");
        Assert.Equal("child", Assert.Single(_folder.Records("send"), row => row.Function == "exit").Process);
        Assert.Empty(_folder.Warnings);
    }

    [Needs("root", "cc")]
    public void A_read_of_an_event_counter_follows_its_write_without_a_wake_up()
    {
        _folder.Run("compdse record -o traces -- kernel counter").Succeeded();
        Assert.Equal("writer", Assert.Single(_folder.Records("send"), row => row.Function == "eventfd").Process);
    }

    [Needs("root", "cc")]
    public void A_parent_that_finds_no_child_left_follows_those_that_the_kernel_reaped()
    {
        _folder.Record("kernel ignore");
        Assert.Equal("child", Assert.Single(_folder.Records("send"), row => row.Function == "exit").Process);
    }

    [Needs("root", "cc")]
    public void A_plain_file_that_is_written_and_read_is_no_pipe()
    {
        Assert.Empty(Reads(_folder.Record("kernel file"), "reader", from: "writer"));
        Assert.Empty(_folder.Warnings);
    }

    [Needs("root", "cc")]
    public void A_poll_that_a_timer_ends_is_a_timer_though_a_message_follows() =>
        Assert.True(Makespan(_folder.Record("kernel timer").AsTraced) >= 80.Milliseconds);

    // The writer sleeps for 50 ms and works for 50 ms, and only then does the reader begin its own 50 ms.
    [Needs("root", "cc")]
    public void Work_between_a_poll_and_its_read_waits_for_the_message()
    {
        var model = _folder.Record("kernel poll");
        Assert.InRange(SerialShare(model), 0.95, 1.05);
        Assert.InRange(model.Outline.Hosts[0].LocalDelay ?? 0, 0, 200.Microseconds.TotalPicoseconds);
    }
}
