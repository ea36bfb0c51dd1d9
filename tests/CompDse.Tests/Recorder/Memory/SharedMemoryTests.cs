using CompDse.Traces.Following;
using static CompDse.Tests.SharingScript;

namespace CompDse.Tests;

/// <summary>Queues, pools and locks in memory, from the calls of the C library to a prediction.</summary>
public sealed class SharedMemoryTests : IDisposable
{
    private const int Put = 1;
    private const int Take = 2;
    private const int Count = 3;

    private static readonly Host Machine = Host.Named("main");
    private static readonly Process First = Process.Named("main");
    private static readonly Process Worker = Process.Named("main/worker");

    private readonly SharingScript _script = new();

    public void Dispose() => _script.Dispose();

    // The tenth item comes at 200 ms, and the consumer then needs 5 + 30 ms.
    [Fact]
    public void A_consumer_that_never_slept_waits_for_a_slower_producer()
    {
        _script.First.Repeat(10, main => main.Work(1).Section(Put, Filled));
        _script.Start("worker").Work(1.5).Repeat(10, worker => worker.Section(Take).Work(5)).Work(30);

        AssertTakes(235, _script.Derive().With(First.Work, 2000.Percent));
        Assert.Empty(_script.Warnings);
    }

    [Fact]
    public void A_semaphore_passes_its_nth_post_to_its_nth_wait()
    {
        _script.First.Repeat(10, main => main.Work(1).Call(SyncOperation.Post, Counter));
        _script.Start("worker").Work(1.5).Repeat(10, worker => worker.Call(SyncOperation.AwaitPost, Counter).Work(5));

        AssertTakes(205, _script.Derive().With(First.Work, 2000.Percent));
    }

    // The queue holds two items. The worker takes the eighth at 10 × (2.5 + 7 × 5) ms, which lets the tenth in.
    [Fact]
    public void A_full_queue_holds_its_producer_back()
    {
        var worker = _script.Start("worker").Work(2.5).Repeat(10, thread => thread.Section(Take, Emptied).Work(5));
        _script.First.Repeat(3, main => main.Work(1).Section(Put, Filled));
        for (var item = 1; item <= 7; item++)
            _script.First.Work(1).Await(Put, Emptied, worker, until: 2.51 + (5 * item)).Unlock(Filled);
        _script.First.Work(200);

        AssertTakes(575, _script.Derive().With(Worker.Work, 1000.Percent));
        Assert.Empty(_script.Warnings);
    }

    [Fact]
    public void A_limit_that_a_queue_never_reached_is_in_doubt()
    {
        _script.First.Repeat(10, main => main.Work(1).Section(Put, Filled));
        _script.Start("worker").Work(1.5).Repeat(10, worker => worker.Section(Take, Emptied).Work(5));

        _script.Derive();

        Assert.Contains("seems to have a limit", Assert.Single(_script.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, 100, 120)]
    [InlineData(4, 100, 30)]
    [InlineData(8, 100, 30)]
    [InlineData(4, 50, 15)]
    public void Four_workers_share_twelve_jobs_of_which_two_did_all(int cores, int work, double milliseconds)
    {
        AddPool();

        AssertTakes(milliseconds, _script.Derive().With(Machine.Cores, cores).With(Worker.Work, work.Percent));
        Assert.Empty(_script.Warnings);
    }

    [Fact]
    public void A_thread_that_joins_the_workers_waits_for_their_last_job()
    {
        var workers = AddPool();
        _script.First.AwaitCore(until: 62);
        workers.ForEach(worker => _script.First.Join(worker));
        _script.First.Work(7);

        AssertTakes(30 + 7, _script.Derive());
    }

    // The twelfth job comes at 240 ms.
    [Fact]
    public void A_pool_waits_for_the_jobs_of_a_slower_producer()
    {
        _script.First.Repeat(12, main => main.Work(1).Section(Put, Filled));
        foreach (var start in (double[])[1.5, 2.5])
            _script.Start("worker").AwaitCore(start).Repeat(6, worker => worker.Section(Take).Work(10).Section(Count));

        var design = _script.Derive();

        Assert.Equal(2, design.Workload.Processes.Count);
        AssertTakes(250, design.With(First.Work, 2000.Percent));
    }

    [Theory]
    [InlineData(6, 6, 60)]
    [InlineData(10, 4, 100)]
    public void Threads_that_lock_only_to_count_keep_their_shares(int first, int second, double milliseconds)
    {
        _script.Start("worker").Repeat(first, worker => worker.Work(10).Section(Count));
        _script.Start("worker").Repeat(second, worker => worker.Work(10).Section(Count));

        var design = _script.Derive();

        Assert.Equal(3, design.Workload.Processes.Count);
        AssertTakes(milliseconds, design);
        Assert.Empty(_script.Warnings);
    }

    // The second worker met the first at the lock after 10 ms. It needs 40 ms of its own, however slow the first is.
    [Fact]
    public void A_brief_wait_for_a_lock_is_no_dependency()
    {
        var first = _script
            .Start("worker")
            .Work(10)
            .Call(SyncOperation.Lock, Guard, Count)
            .Work(0.02)
            .Unlock()
            .Work(0.1);
        _script
            .Start("other")
            .Work(10.01)
            .Call(SyncOperation.Lock, Guard, Put)
            .Sleep(Guard, first, until: 10.03)
            .Unlock()
            .Work(30);

        AssertTakes(40, _script.Derive().With(Worker.Work, 300.Percent));
    }

    [Fact]
    public void Workers_that_hold_their_lock_for_long_are_no_pool()
    {
        foreach (var start in (double[])[0.1, 5.1])
        {
            _script
                .Start("worker")
                .AwaitCore(start)
                .Repeat(6, worker => worker.Call(SyncOperation.Lock, Guard, Take).Work(4).Unlock().Work(6))
                .Section(Take);
        }

        Assert.Equal(3, _script.Derive().Workload.Processes.Count);
        Assert.Contains("held a lock", Assert.Single(_script.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_thread_that_had_ended_before_its_join_is_waited_for()
    {
        var worker = _script.Start("worker").Work(2);
        _script.First.Work(10).Join(worker).Work(10);

        AssertTakes(40 + 10, _script.Derive().With(Worker.Work, 2000.Percent));
    }

    [Fact]
    public void The_last_thread_at_a_barrier_waits_for_the_others()
    {
        _script
            .Start("worker")
            .Work(2)
            .Call(SyncOperation.AwaitBarrier, Counter)
            .Sleep(Counter, _script.First, until: 10.01);
        _script.First.Work(10).Call(SyncOperation.AwaitBarrier, Counter).Work(10);

        AssertTakes(40 + 10, _script.Derive().With(Worker.Work, 2000.Percent));
    }

    [Fact]
    public void A_pool_whose_probes_were_removed_is_replayed_with_the_reason()
    {
        AddPool();
        _script.Log.CompleteUntil = 20_000_000;
        _script.Log.Shortfall = "they were dear.";

        AssertTakes(60, _script.Derive());
        Assert.EndsWith("since they were dear.", Assert.Single(_script.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Only_a_design_that_shifts_unseen_sharing_is_warned_of_it()
    {
        _script.Start("worker").Work(30);
        _script.Start("worker").Work(20);

        var traced = _script.Derive();

        Assert.Single(_script.Warnings);
        Assert.Equal(
            [false, false, true, true],
            new[]
            {
                traced,
                traced.With(Machine.Clock, 200.Percent),
                traced.With(Machine.Cores, 2),
                traced.With(Worker.Work, 50.Percent),
            }.Select(design =>
                TraceAssumptions
                    .Of(design)
                    .Exists(remark => remark.Template.Contains("in memory", StringComparison.Ordinal))
            )
        );
    }

    [Theory]
    [InlineData("""{"pools": [{"jobs": "job", "workers": ["nobody"]}]}""", "no thread 'nobody'")]
    [InlineData("""{"pools": [{"jobs": "job"}]}""", "the names of its workers")]
    [InlineData("""{"pool": []}""", "'pools'")]
    public void A_wrong_statement_of_a_pool_is_refused(string text, string cause)
    {
        AddPool();

        var error = Assert.Throws<CompDseException>(() => _script.Derive(text));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    private static void AssertTakes(double milliseconds, Design design)
    {
        const double Tolerance = 0.2;
        var plain = design.With(Machine.Scheduler, Scheduler.Fifo);
        Assert.Equal(milliseconds, Makespan(plain).TotalPicoseconds / 1e9, Tolerance);
    }

    /// <summary>Two workers do six jobs of 10 ms each. Two more get no core until all are done.</summary>
    private List<SharingScript.ScriptedThread> AddPool()
    {
        var workers = Enumerable.Range(0, 4).Select(_ => _script.Start("worker")).ToList();
        foreach (var worker in workers[..2])
            worker.Repeat(6, thread => thread.Section(Take).Work(10)).Section(Take);
        foreach (var worker in workers[2..])
            worker.AwaitCore(until: 59).Section(Take);
        return workers;
    }
}
