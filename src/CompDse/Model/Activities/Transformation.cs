using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// Transforms the activities of a deployment into the routes of a queueing network. A host becomes a service centre.
/// Each direction of a link becomes a service centre followed by a delay centre. A signal becomes a pool that starts
/// empty: accepting the signal allocates a token, and sending it releases a token once a job has carried the signal
/// across the network.
/// </summary>
internal sealed class Transformation(Deployment deployment)
{
    /// <summary>The centre at which all activities sleep.</summary>
    private static readonly Centre SleepCentre = Centre.Delay("(waiting)");

    /// <summary>The host that accepts each signal, by the signal's name.</summary>
    private readonly Dictionary<string, Node> _receivers = [];

    public QueueingNetwork ToNetwork()
    {
        FindReceivers();

        var network = QueueingNetwork.Named(deployment.Name);
        foreach (var (jobClass, host, activity) in deployment.Activities)
            network = network.Add(jobClass, RouteOf(activity.Steps, host));
        return network;
    }

    /// <summary>Lists the steps and all steps inside them, each with the host that it runs on.</summary>
    private static void CollectSteps(ImmutableList<Step> steps, Node firstHost, int depth, List<HostedStep> collected)
    {
        Limits.CheckNesting(depth);

        var host = firstHost;
        foreach (var step in steps)
        {
            host = step.Host ?? host;
            collected.Add(new HostedStep(step, host));
            foreach (var body in step.Bodies)
                CollectSteps(body, host, depth + 1, collected);
        }
    }

    private static CompDseException UnsentSignal(Step accept, HashSet<string> sentSignals)
    {
        var nearest = Spelling.Nearest(accept.Name!, sentSignals);
        var hint = nearest is null ? "" : $", or correct its name if '{nearest}' is meant";
        return new(
            ErrorCode.UnsentSignal,
            $"the signal '{accept.Name}' is waited for, but nobody sends it. Send it{hint}.",
            accept.Location
        );
    }

    private static TokenPool PoolOf(string signal) => TokenPool.Named(signal, tokens: 0);

    /// <summary>
    /// Notes where each signal is accepted, and checks that it is sent and has only one receiving host.
    /// </summary>
    private void FindReceivers()
    {
        var steps = new List<HostedStep>();
        foreach (var (_, host, activity) in deployment.Activities)
            CollectSteps(activity.Steps, host, depth: 0, steps);

        var sends = steps.Where(hosted => hosted.Step.Kind == StepKind.Send);
        var sentSignals = sends.Select(send => send.Step.Name!).ToHashSet();

        foreach (var (accept, host) in steps.Where(hosted => hosted.Step.Kind == StepKind.Accept))
        {
            var signal = accept.Name!;
            if (!sentSignals.Contains(signal))
                throw UnsentSignal(accept, sentSignals);

            if (_receivers.TryGetValue(signal, out var earlierHost) && earlierHost != host)
            {
                throw new CompDseException(
                    ErrorCode.InvalidWorkload,
                    $"the signal '{signal}' is accepted on '{earlierHost}' and on '{host}'. Give each host its own.",
                    accept.Location
                );
            }

            _receivers[signal] = host;
        }
    }

    private Route RouteOf(ImmutableList<Step> steps, Node firstHost)
    {
        var route = Route.Empty;
        var host = firstHost;
        foreach (var step in steps)
        {
            route = AppendStep(route, step, host);
            host = step.Host ?? host;
        }

        return route;
    }

    /// <summary>Appends the counterpart of an activity's step, which begins on <paramref name="host"/>.</summary>
    private Route AppendStep(Route route, Step step, Node host)
    {
        // The lookup also refuses a step that moves to an unknown host.
        var processor = deployment.ProcessorOf(step.Host ?? host);
        return step.Kind switch
        {
            StepKind.On => route,
            StepKind.Compute => route.Visit(processor.Centre, step.Time!.ScaledBy(1 / processor.Speed)),
            StepKind.Wait => route.Visit(SleepCentre, step.Time!),
            StepKind.Transfer => route.Then(deployment.Crossing(host, step.Host!, step.Size)),
            StepKind.Accept => route.Allocate(PoolOf(step.Name!)),
            StepKind.Send => AppendSend(route, step, host),
            _ => AppendControlStep(route, step, host),
        };
    }

    private Route AppendSend(Route route, Step send, Node sender)
    {
        var signal = send.Name!;
        var receiver = _receivers.GetValueOrDefault(signal, sender);
        if (receiver == sender)
            return route.Release(PoolOf(signal));

        // The sender does not wait for the network, so a job of its own carries the signal.
        var carrier = JobClass.Named($"{signal} (message)");
        var delivery = deployment.Crossing(sender, receiver, send.Size).Release(PoolOf(signal));
        return route.Start(carrier, delivery);
    }

    /// <summary>Appends a kind of step that routes have too. Only the steps inside it need transforming.</summary>
    private Route AppendControlStep(Route route, Step step, Node host)
    {
        var bodies = step.Bodies.Select(body => RouteOf(body, host).Steps);
        return route.Add(step with { Bodies = [.. bodies] });
    }

    /// <summary>A step of an activity, and the host that it runs on.</summary>
    private readonly record struct HostedStep(Step Step, Node Host);
}
