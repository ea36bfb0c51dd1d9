namespace CompDse;

/// <summary>Groups the events of a task's body into as few <see cref="JobStep"/>s as keep their order.</summary>
internal static class BodyCompiler
{
    /// <summary>The parts of a step, in their order.</summary>
    private enum Part
    {
        Nothing,
        Wait,
        Polls,
        Work,
        Writes,
    }

    public static JobStep[] StepsOf(TaskSpec task, Func<TopicSpec, int> inboxOf, Func<TopicSpec, int> outletOf)
    {
        List<JobStep> steps = [new()];
        var reached = Part.Nothing;
        foreach (var (place, next) in task.Body.Index())
        {
            var part = PartOf(next);
            var mayRepeat = part is Part.Polls or Part.Writes;
            if (part < reached || (part == reached && !mayRepeat))
                steps.Add(new());

            reached = part;
            var step = steps[^1];
            var drawId = DrawStream.IdOf(task.Name, place);
            steps[^1] = next.Kind switch
            {
                BodyEventKind.Sleep => step with { Sleep = next.Time, SleepDrawId = drawId },
                BodyEventKind.Read when next.Waits => step with { AwaitedInbox = inboxOf(next.Topic!) },
                BodyEventKind.Read => step with { Polls = [.. step.Polls, new(inboxOf(next.Topic!), MostMessages: 1)] },
                BodyEventKind.Poll => step with
                {
                    Polls = [.. step.Polls, new(inboxOf(next.Topic!), next.MostMessages)],
                },
                BodyEventKind.Write => step with { Writes = [.. step.Writes, WriteOf(next, drawId)] },
                _ => step with
                {
                    Work = next.Work,
                    Accelerator = next.Accelerator,
                    IsCritical = next.IsCritical,
                    DrawId = drawId,
                },
            };
        }

        return [.. steps];

        TopicWrite WriteOf(BodyEvent write, ulong drawId) =>
            new(outletOf(write.Topic!), write.Bytes) { Count = write.Count, DrawId = drawId };
    }

    private static Part PartOf(BodyEvent next) =>
        next.Kind switch
        {
            _ when next.Waits => Part.Wait,
            BodyEventKind.Read or BodyEventKind.Poll => Part.Polls,
            BodyEventKind.Write => Part.Writes,
            _ => Part.Work,
        };
}
