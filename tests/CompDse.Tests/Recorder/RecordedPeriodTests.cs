namespace CompDse.Tests;

public sealed class RecordedPeriodTests : IDisposable
{
    private const int MostAttempts = 4;

    private readonly RecordingFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // Other tests may starve a thread for many periods, so a recording that misses a timer is repeated.
    [Needs("root", "cc")]
    public void Each_way_of_keeping_a_period_gives_that_period_and_a_fixed_sleep_gives_none()
    {
        string[] periodic = ["absolute", "poll", "signal", "timeout", "timerfd"];
        var expected = periodic.Select(thread => $"periodic/{thread}-timer 20 ms").ToList();
        _folder
            .Run($"cc -O1 -pthread '{Repository.At("tests/CompDse.Tests/Recorder/periodic.c")}' -o periodic")
            .Succeeded();

        var found = new List<string>();
        for (var attempt = 0; attempt < MostAttempts && !found.SequenceEqual(expected); attempt++)
        {
            var timers = _folder
                .Record("./periodic")
                .AsTraced.Workload.TaskSet.Tasks.Where(task => task.Settings.Period > 0);
            found = [.. timers.Select(task => $"{task.Name} {new Duration(task.Settings.Period)}")];
        }

        Assert.Equal(expected, found);
    }
}
