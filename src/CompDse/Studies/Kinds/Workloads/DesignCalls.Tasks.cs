namespace CompDse;

// The calls that set the parameters of tasks, topics and queues.
internal sealed partial class DesignCalls
{
    private void SetTiming()
    {
        var present = _reached.Timing;
        var wanted = _target.Timing;
        foreach (var (name, overrides) in wanted.Tasks)
            SetTask(_spelling.TaskName(name), present.Tasks.GetValueOrDefault(name, TaskOverrides.None), overrides);
        foreach (var topic in _target.Workload.TaskSet.Topics)
            SetTopic(topic, present, wanted);
        foreach (var (index, capacity) in wanted.ChannelCapacities)
        {
            var channel = _spelling.ChannelName(_target.Workload.Channels[index]);
            Set(channel, "Capacity", present.ChannelCapacities.GetValueOrDefault(index), capacity, _spelling.Whole);
        }

        Set(nameof(Design), "RunDuration", present.RunDuration, wanted.RunDuration, Time);
        Set(nameof(Design), "InputRate", present.InputRate, wanted.InputRate, _spelling.Percent);
        Set(nameof(Design), "Replications", _reached.GivenReplications, _target.GivenReplications, _spelling.Whole);
        Set(nameof(Design), "Seed", _reached.RandomSeed, _target.RandomSeed, _spelling.Whole);
    }

    private void SetTask(string task, TaskOverrides present, TaskOverrides wanted)
    {
        Set(task, "Period", present.Period, wanted.Period, Time);
        Set(task, "Offset", present.Offset, wanted.Offset, Time);
        Set(task, "Jitter", present.Jitter, wanted.Jitter, Time);
        Set(task, "Deadline", present.Deadline, wanted.Deadline, Time);
        Set(task, "ActivationLimit", present.ActivationLimit, wanted.ActivationLimit, jobs =>
            _spelling.Whole(jobs!.Value)
        );
        Set(task, "Communication", present.Communication, wanted.Communication, rule => $"Communication.{rule}");
        Set(task, "Preemptive", present.IsPreemptive, wanted.IsPreemptive, isOn => _spelling.Flag(isOn!.Value));
    }

    private void SetTopic(TopicSpec topic, TimingSettings present, TimingSettings wanted)
    {
        var name = _spelling.TopicName(topic.Name);
        var presentQueue = present.TopicQueues.GetValueOrDefault(topic.Name, topic.Queue);
        var wantedQueue = wanted.TopicQueues.GetValueOrDefault(topic.Name, topic.Queue);
        Set(name, "Capacity", presentQueue.Capacity, wantedQueue.Capacity, _spelling.Whole);
        Set(name, "WhenFull", presentQueue.WhenFull, wantedQueue.WhenFull, rule => $"WhenFull.{rule}");
    }

    private string Time(long? picoseconds) => _spelling.Time(picoseconds!.Value);
}
