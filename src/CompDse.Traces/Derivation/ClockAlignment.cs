using System.Globalization;

namespace CompDse.Traces;

/// <summary>
/// Puts a mode's hosts on one clock. What the traces and the user declare is applied first. If a message is then
/// received before it was sent, each host in turn is fitted to those before it. Clocks that contradict no message are
/// left alone.
/// </summary>
internal sealed class ClockAlignment(TracedMode mode, Findings findings)
{
    /// <summary>
    /// If the fastest of all messages in one direction seems to take longer than this, it is the clocks that differ.
    /// </summary>
    private const long LongestPlausibleDelay = 1_000_000_000;

    public void ApplyDeclared()
    {
        // Origins help only if every host has one. Traces of one clock state slightly different ones, and share the
        // first.
        var hosts = mode.Hosts.FindAll(host => !host.Span.IsEmpty);
        var useOrigins = hosts.TrueForAll(host => host.Time.Origin is not (null or 0));
        foreach (var host in hosts)
        {
            var origin = useOrigins
                ? hosts
                    .First(other => other == host || (other.Time.ClockId is { } id && id == host.Time.ClockId))
                    .Time.Origin - hosts[0].Time.Origin
                : 0;
            foreach (var shift in new[] { origin ?? 0, host.Settings.ClockOffset ?? 0 }.Where(shift => shift != 0))
                mode.Retime(host, time => Period.Shifted(time, shift, host.Settings.Location));
        }
    }

    /// <returns>
    /// Whether the order of sends and receives was in doubt, so that the messages should be paired again.
    /// </returns>
    public bool Align()
    {
        var (crossings, isAcausal) = Survey();
        if (
            !isAcausal
            && !crossings.Values.Any(messages =>
                messages.TrueForAll(message => message.Received - message.Sent > LongestPlausibleDelay)
            )
        )
        {
            return false;
        }

        // In a ring of hosts, one that only receives can be far ahead without showing it, until the ring closes.
        var fits = new[] { Fit(crossings, tighten: false), Fit(crossings, tighten: true) }.MinBy(attempt =>
            Contradictions(crossings, attempt)
        )!;
        if (2 * Contradictions(crossings, fits) > Contradictions(crossings, []))
            fits = [];

        foreach (var (host, fit) in fits.Where(entry => entry.Value != default))
        {
            var drift =
                fit.Drift == 0
                    ? ""
                    : $" and its rate by {(fit.Drift * 1e6).ToString("+0.#;-0.#", CultureInfo.InvariantCulture)} ppm";
            findings.Add(
                ErrorCode.Clock,
                new(host.ExecutionPath),
                $"the clock of host '{host.Name}' disagrees with its messages, so it was moved by {Period.Seconds(fit.Offset)} s{drift}",
                "This takes the fastest messages in both directions to be equally fast, or in one direction to take no time. "
                    + "Set \"clock_offset\" in host.json if you know it."
            );
            mode.Retime(host, time => Period.Shifted(time, fit.At(time) - time, new(host.ExecutionPath)));
        }

        return true;
    }

    private static int Contradictions(
        Dictionary<(TracedHost From, TracedHost To), List<Crossing>> crossings,
        Dictionary<TracedHost, ClockFit> fits
    ) =>
        crossings.Sum(pair =>
            pair.Value.Count(message =>
                fits.GetValueOrDefault(pair.Key.To).At(message.Received)
                < fits.GetValueOrDefault(pair.Key.From).At(message.Sent)
            )
        );

    // A recurring id pairs wrongly if tracing began in mid-conversation, so it is evidence only where there is no
    // other.
    private (Dictionary<(TracedHost From, TracedHost To), List<Crossing>> Crossings, bool IsAcausal) Survey()
    {
        var all = new Dictionary<(TracedHost From, TracedHost To, bool Recurs), List<Crossing>>();
        var isAcausal = false;
        foreach (var at in mode.Calls(CallClass.Receive))
        {
            ref var receive = ref mode[at];
            if (receive.Pairing != Pairing.Paired)
                continue;

            var key = (mode.Processes[receive.Partner.Process].Host, mode.Processes[at.Process].Host, receive.Recurs);
            isAcausal |= receive.End < mode[receive.Partner].Start;
            if (key.Item1 != key.Item2)
            {
                (all.TryGetValue(key, out var known) ? known : all[key] = []).Add(
                    new(mode[receive.Partner].Start, receive.End)
                );
            }
        }

        var best = all.Where(entry => !entry.Key.Recurs || !all.ContainsKey(entry.Key with { Recurs = false }));
        return (best.ToDictionary(entry => (entry.Key.From, entry.Key.To), entry => entry.Value), isAcausal);
    }

    private Dictionary<TracedHost, ClockFit> Fit(
        Dictionary<(TracedHost From, TracedHost To), List<Crossing>> crossings,
        bool tighten
    )
    {
        var fits = new Dictionary<TracedHost, ClockFit>();
        while (fits.Count < mode.Hosts.Count)
        {
            // The host that is pinned down best comes next. The first, or one that the user has placed, keeps its
            // clock.
            var host = mode
                .Hosts.Where(host => !fits.ContainsKey(host))
                .MaxBy(host =>
                    (
                        Math.Min(Inbound(host).Count(), Outbound(host).Count()),
                        Inbound(host).Any() || Outbound(host).Any(),
                        host.Settings.ClockOffset is not null
                    )
                );
            var inbound = Inbound(host!).ToList();
            var outbound = Outbound(host!).ToList();
            var isConsistent = inbound.Concat(outbound).All(message => message.Received >= message.Sent);
            var isOneWay = inbound.Count == 0 || outbound.Count == 0;
            var isImplausible =
                host!.Settings.ClockOffset is null
                && inbound.Concat(outbound).All(message => message.Received - message.Sent > LongestPlausibleDelay);
            fits[host] =
                isConsistent && !(isOneWay && (tighten || isImplausible))
                    ? default
                    : ClockFit.Between(inbound, outbound);
        }

        return fits;

        IEnumerable<Crossing> Inbound(TracedHost host) =>
            fits.SelectMany(other =>
                crossings
                    .GetValueOrDefault((other.Key, host), [])
                    .Select(message => message with { Sent = other.Value.At(message.Sent) })
            );

        IEnumerable<Crossing> Outbound(TracedHost host) =>
            fits.SelectMany(other =>
                crossings
                    .GetValueOrDefault((host, other.Key), [])
                    .Select(message => message with { Received = other.Value.At(message.Received) })
            );
    }
}
