using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// From activities to routes. A host is a service centre, and so is each direction of a link, which a delay centre
/// follows. A signal is an empty pool: accepting it allocates a token, and sending it releases one, after a job has
/// taken it across the network.
/// </summary>
internal sealed class Transformation(Deployment deployment)
{
    private static readonly Centre Waiting = Centre.Delay("(waiting)");

    private readonly Dictionary<string, Node> _receivers = [];

    public QueueingNetwork Network()
    {
        var steps = deployment.Activities.SelectMany(each => Placed(each.Activity.Steps, each.Host, 0)).ToList();
        var sent = steps.Where(each => each.Step.Kind == StepKind.Send).Select(each => each.Step.Name!).ToHashSet();
        foreach (var (step, host) in steps.Where(each => each.Step.Kind == StepKind.Accept))
        {
            if (!sent.Contains(step.Name!))
            {
                var hint = Spelling.Nearest(step.Name!, sent) is { } nearest
                    ? $", or correct its name if '{nearest}' is meant"
                    : "";
                throw new CompDseException(
                    ErrorCode.UnsentSignal,
                    $"the signal '{step.Name}' is waited for, but nobody sends it. Send it{hint}.",
                    step.Location
                );
            }

            if (!_receivers.TryAdd(step.Name!, host) && _receivers[step.Name!] != host)
            {
                throw new CompDseException(
                    ErrorCode.InvalidWorkload,
                    $"the signal '{step.Name}' is accepted on '{_receivers[step.Name!]}' and on '{host}'. Give each host its own.",
                    step.Location
                );
            }
        }

        return deployment.Activities.Aggregate(QueueingNetwork.Named(deployment.Name), (next, each) =>
            next.Add(each.Jobs, RouteOf(each.Activity.Steps, each.Host))
        );
    }

    private static IEnumerable<(Step Step, Node Host)> Placed(ImmutableList<Step> steps, Node host, int depth)
    {
        Limits.CheckNesting(depth);
        foreach (var step in steps)
        {
            yield return (step, host = step.Host ?? host);
            foreach (var inner in step.Bodies.SelectMany(body => Placed(body, host, depth + 1)))
                yield return inner;
        }
    }

    private Route RouteOf(ImmutableList<Step> steps, Node host)
    {
        var route = Route.Empty;
        foreach (var step in steps)
        {
            var processor = deployment.ProcessorOf(step.Host ?? host);
            route = step.Kind switch
            {
                StepKind.On => route,
                StepKind.Compute => route.Visit(processor.Centre, step.Time!.Times(1 / processor.Speed)),
                StepKind.Wait => route.Visit(Waiting, step.Time!),
                StepKind.Transfer => route.Then(deployment.Crossing(host, step.Host!, step.Size)),
                StepKind.Accept => route.Allocate(TokenPool.Named(step.Name!, 0)),
                StepKind.Send when _receivers.GetValueOrDefault(step.Name!, host) is var to && to != host =>
                    route.Start(
                        JobClass.Named($"{step.Name} (message)"),
                        deployment.Crossing(host, to, step.Size).Release(TokenPool.Named(step.Name!, 0))
                    ),
                StepKind.Send => route.Release(TokenPool.Named(step.Name!, 0)),
                _ => route.Add(step with { Bodies = [.. step.Bodies.Select(body => RouteOf(body, host).Steps)] }),
            };
            host = step.Host ?? host;
        }

        return route;
    }
}
