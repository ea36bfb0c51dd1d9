using CompDse.Traces;
using CompDse.Traces.Following;

namespace CompDse.Tests;

/// <summary>
/// One thread works and waits as a program would, and each wake-up is 50 to 100 µs late. Times are microseconds.
/// </summary>
public class PeriodicWaitTests
{
    private const int Seeds = 40;

    [Theory]
    [InlineData(10, 100_000, 1000, 0)]
    [InlineData(10, 100_000, 900, 0)]
    [InlineData(200, 1000, 300, 0)]
    [InlineData(100, 20_000, 2000, 3000)]
    public void Sleeps_until_absolute_times_are_periodic(int periods, long period, long work, int variation) =>
        ForEachSeed(thread =>
        {
            for (var number = 1; number <= periods; number++)
                thread.Work(work, variation).SleepUntil(number * period);

            Assert.Equal([(period * 1000, periods)], thread.PeriodicTimers());
        });

    [Fact]
    public void A_period_of_a_round_frequency_is_exact() =>
        ForEachSeed(thread =>
        {
            for (var number = 1; number <= 90; number++)
                thread.Work(4000).SleepUntil(number * 1_000_000L / 30);

            Assert.Equal([(33_333_333, 90)], thread.PeriodicTimers());
        });

    [Fact]
    public void An_odd_period_shows_in_sleeps_that_make_up_for_the_work() =>
        ForEachSeed(thread =>
        {
            for (var number = 1; number <= 100; number++)
                thread.Work(1000, variation: 2000).SleepUntil(number * 7_345);

            Assert.InRange(Assert.Single(thread.PeriodicTimers()).Period, 7_344_000, 7_346_000);
        });

    [Fact]
    public void An_odd_period_with_constant_work_shows_in_wake_ups_that_never_drift() =>
        ForEachSeed(thread =>
        {
            for (var number = 1; number <= 150; number++)
                thread.Work(1000).SleepUntil(number * 7_345);

            Assert.InRange(Assert.Single(thread.PeriodicTimers()).Period, 7_344_000, 7_346_000);
        });

    [Fact]
    public void Sleeps_for_the_rest_of_a_period_are_periodic_although_they_drift() =>
        ForEachSeed(thread =>
        {
            for (var number = 1; number <= 100; number++)
            {
                var start = thread.Now;
                thread.Work(1000, variation: 2000).SleepUntil(start + 10_000);
            }

            Assert.InRange(Assert.Single(thread.PeriodicTimers()).Period, 10_050_000, 10_100_000);
        });

    [Theory]
    [InlineData(2300)]
    [InlineData(2420)]
    [InlineData(2950)]
    public void Polls_whose_timeouts_are_rounded_up_to_milliseconds_are_periodic(long work) =>
        ForEachSeed(thread =>
        {
            for (var number = 1; number <= 100; number++)
            {
                thread.Work(work);
                var timeout = ((number * 20_000) - thread.Now + 999) / 1000 * 1000;
                thread.SleepUntil(thread.Now + timeout, call: "poll");
            }

            Assert.Equal([(20_000_000, 100)], thread.PeriodicTimers());
        });

    [Theory]
    [InlineData(10_000, 0, 0)]
    [InlineData(5000, 5000, 0)]
    [InlineData(1000, 200, 100)]
    [InlineData(20_000, 1000, 4000)]
    public void Sleeps_of_one_length_are_not_periodic(long length, long work, int variation) =>
        ForEachSeed(thread =>
        {
            for (var number = 1; number <= 100; number++)
                thread.Work(work, variation).Sleep(length);

            Assert.Empty(thread.PeriodicTimers());
        });

    [Fact]
    public void Sleeps_of_random_lengths_are_not_periodic() =>
        ForEachSeed(thread =>
        {
            for (var number = 1; number <= 300; number++)
                thread.Work(500).Sleep(1000 + thread.Random.Next(9000));

            Assert.Empty(thread.PeriodicTimers());
        });

    [Fact]
    public void A_sleep_within_a_periodic_job_is_no_second_timer() =>
        ForEachSeed(thread =>
        {
            for (var number = 1; number <= 100; number++)
                thread.Work(1000, variation: 60).Sleep(2000).Work(500).SleepUntil(number * 10_000);

            Assert.Equal([(10_000_000, 100)], thread.PeriodicTimers());
        });

    [Fact]
    public void One_thread_may_have_two_timers() =>
        ForEachSeed(thread =>
        {
            var fast = Enumerable.Range(1, 100).Select(number => number * 20_000L);
            var slow = Enumerable.Range(0, 40).Select(number => 5000 + (number * 50_000L));
            foreach (var expiry in fast.Concat(slow).Order())
                thread.Work(500).SleepUntil(expiry);

            Assert.Equal([(20_000_000, 100), (50_000_000, 40)], thread.PeriodicTimers());
        });

    [Fact]
    public void An_expiry_that_passes_while_the_thread_is_busy_has_a_handler_too() =>
        ForEachSeed(thread =>
        {
            for (var number = 1; number <= 50; number++)
                thread.Work(number % 10 == 5 ? 12_000 : 2000).SleepUntil(number * 10_000);

            Assert.Equal([(10_000_000, 50)], thread.PeriodicTimers());
        });

    [Fact]
    public void A_thread_that_overruns_half_of_its_periods_keeps_its_period() =>
        ForEachSeed(thread =>
        {
            for (var number = 1; number <= 200; number++)
                thread.Work(2000, variation: 12_000).SleepUntil(number * 10_000);

            Assert.Equal(10_000_000, Assert.Single(thread.PeriodicTimers()).Period);
        });

    [Theory]
    [InlineData(20, 0)]
    [InlineData(2000, 1)]
    public void Timeouts_until_an_event_are_periodic_only_if_the_thread_works_at_each(long work, int timers) =>
        ForEachSeed(thread =>
        {
            for (var number = 1; number <= 20; number++)
                thread.Work(work).SleepUntil(number * 10_000, call: "futex");
            thread.Work(work).AwaitAnotherThread(5000);

            Assert.Equal(timers, thread.PeriodicTimers().Count);
        });

    private static void ForEachSeed(Action<ScriptedThread> test)
    {
        for (var seed = 0; seed < Seeds; seed++)
            test(new(seed));
    }

    private sealed class ScriptedThread(int seed)
    {
        private readonly RecordedThread _thread = new(id: 1, new(), new(), born: 0);
        private readonly RecordedThread _other = new(id: 2, new(), new(), born: 0);

        public Random Random { get; } = new(seed);

        public long Now { get; private set; }

        public ScriptedThread Work(long time, int variation = 0)
        {
            _thread.SeeRunning(new(Now * 1000, Core: 0, Thread: 1, Flags: 0));
            Now += 5 + time + Random.Next(variation + 1);
            return this;
        }

        public ScriptedThread Sleep(long time) => SleepUntil(Now + time);

        public ScriptedThread SleepUntil(long time, string call = "clock_nanosleep") =>
            time <= Now ? this : Block(time + 50 + Random.Next(50), call, waker: null);

        public void AwaitAnotherThread(long time) => Block(Now + time, "futex", _other);

        /// <summary>The period in nanoseconds and the number of handlers of each timer that is inferred.</summary>
        public List<(long Period, int Handlers)> PeriodicTimers()
        {
            Work(10);
            _thread.LeaveCore(Now * 1000);
            WaitCauses.Explain([_thread, _other]);
            var handlers = _thread.Calls.Where(call => call.Class == CallClass.PeriodicHandler);
            return [.. handlers.GroupBy(call => call.TimerId).Select(timer => (timer.First().Amount, timer.Count()))];
        }

        private ScriptedThread Block(long until, string call, RecordedThread? waker)
        {
            var arguments = default(Arguments);
            var known = SystemCalls.Named(call);
            arguments[known.TimeoutPointerArgument ?? known.TimeoutMillisecondsArgument.Value] = 1;
            _thread.CurrentCall = new(known, Now * 1000, arguments);
            _thread.LeaveCore(Now * 1000);
            _thread.BeginWait(Now * 1000, isInterruptible: true);
            _thread.AddWake(new(until * 1000, waker));
            Now = until;
            return this;
        }
    }
}
