using System.Globalization;

namespace CompDse.Traces;

/// <summary>
/// Puts a mode's hosts on one clock. The offsets that the traces and the user declare are applied first. If a message
/// is then received before it was sent, each host in turn is fitted to the hosts before it. Clocks that contradict no
/// message are left alone.
/// </summary>
internal sealed class ClockAlignment(TracedMode mode, Findings findings)
{
    /// <summary>
    /// If even the fastest message in one direction seems to take more nanoseconds than this, the clocks differ.
    /// </summary>
    private const long LongestPlausibleDelay = 1_000_000_000;

    private readonly Dictionary<(TracedHost From, TracedHost To), List<RemoteMessage>> _messages = [];

    /// <summary>
    /// Shifts each host by the origin that its trace states, and by the offset in its <c>host.json</c>.
    /// </summary>
    public void ApplyDeclaredOffsets()
    {
        // Origins help only if every host has one.
        var hosts = mode.Hosts.FindAll(host => !host.Span.IsEmpty);
        var allHaveOrigins = hosts.TrueForAll(host => host.Time.Origin is not (null or 0));
        foreach (var host in hosts)
        {
            if (allHaveOrigins)
            {
                // Traces of one clock state slightly different origins, so they all get the origin of the first.
                var firstOnSameClock = hosts.First(other => SharesClock(other, host));
                Shift(host, firstOnSameClock.Time.Origin!.Value - hosts[0].Time.Origin!.Value);
            }

            Shift(host, host.Settings.ClockOffset ?? 0);
        }
    }

    /// <summary>Corrects the clocks that the paired messages contradict.</summary>
    /// <returns>
    /// Whether the order of sends and receives was in doubt, so that the messages should be paired again.
    /// </returns>
    public bool AlignByMessages()
    {
        CollectRemoteMessages();
        if (!HasReceiveBeforeSend() && !_messages.Values.Any(AreAllImplausiblySlow))
            return false;

        foreach (var (host, fit) in ChooseFits())
        {
            if (fit == ClockFit.None)
                continue;

            Report(host, fit);
            mode.Retime(host, time => Period.Shifted(time, fit.Correct(time) - time, new(host.ExecutionPath)));
        }

        return true;
    }

    private static bool SharesClock(TracedHost first, TracedHost second) =>
        first == second || (first.Time.ClockId is not null && first.Time.ClockId == second.Time.ClockId);

    private static bool AreAllImplausiblySlow(IEnumerable<RemoteMessage> messages) =>
        messages.All(message => message.ApparentDelay > LongestPlausibleDelay);

    private void Shift(TracedHost host, long offset)
    {
        if (offset != 0)
            mode.Retime(host, time => Period.Shifted(time, offset, host.Settings.Location));
    }

    private bool HasReceiveBeforeSend() =>
        mode.PairedReceives().Any(receive => mode[receive].End < mode[mode[receive].Partner].Start);

    private void CollectRemoteMessages()
    {
        if (mode.Hosts.Count == 1)
            return;

        var groups = new Dictionary<(TracedHost From, TracedHost To, bool Recurs), List<RemoteMessage>>();
        foreach (var receiveRef in mode.PairedReceives())
        {
            ref var receive = ref mode[receiveRef];
            var key = (From: mode.HostOf(receive.Partner), To: mode.HostOf(receiveRef), receive.Recurs);
            if (key.From == key.To)
                continue;

            if (!groups.TryGetValue(key, out var messages))
            {
                messages = [];
                groups[key] = messages;
            }

            messages.Add(new(Sent: mode[receive.Partner].Start, Received: receive.End));
        }

        // A recurring id pairs wrongly if tracing began in mid-conversation, so it is evidence only where no id is
        // unique.
        foreach (var (key, messages) in groups)
        {
            if (!key.Recurs || !groups.ContainsKey(key with { Recurs = false }))
                _messages.Add((key.From, key.To), messages);
        }
    }

    /// <returns>The better of two attempts, or no fits at all unless that attempt halves the contradictions.</returns>
    private Dictionary<TracedHost, ClockFit> ChooseFits()
    {
        // In a ring of hosts, a host that only receives can be far ahead without showing it, until the ring closes.
        // So the second attempt also moves the hosts whose messages all go one way and contradict nothing.
        var cautious = FitHosts(movesOneWayHosts: false);
        var eager = FitHosts(movesOneWayHosts: true);
        var best = CountContradictions(eager) < CountContradictions(cautious) ? eager : cautious;

        var contradictionsAsTraced = CountContradictions(fits: []);
        return 2 * CountContradictions(best) <= contradictionsAsTraced ? best : [];
    }

    /// <summary>Counts the messages that are received before they are sent, once the fits are applied.</summary>
    private int CountContradictions(Dictionary<TracedHost, ClockFit> fits)
    {
        var count = 0;
        foreach (var (hosts, messages) in _messages)
        {
            var senderFit = fits.GetValueOrDefault(hosts.From, ClockFit.None);
            var receiverFit = fits.GetValueOrDefault(hosts.To, ClockFit.None);
            count += messages.Count(message => receiverFit.Correct(message.Received) < senderFit.Correct(message.Sent));
        }

        return count;
    }

    private Dictionary<TracedHost, ClockFit> FitHosts(bool movesOneWayHosts)
    {
        var fits = new Dictionary<TracedHost, ClockFit>();
        while (fits.Count < mode.Hosts.Count)
        {
            var unfitted = mode.Hosts.Where(host => !fits.ContainsKey(host));
            var next = unfitted.MaxBy(host => RankEvidence(host, fits))!;
            fits[next] = FitHost(next, fits, movesOneWayHosts);
        }

        return fits;
    }

    // The host whose clock is bounded best by the fitted hosts comes next. A host that has no messages with them keeps
    // its clock, as the first host does, so among such hosts one that the user has placed goes first.
    private (int TwoWayMessages, bool HasMessages, bool IsPlacedByUser) RankEvidence(
        TracedHost host,
        Dictionary<TracedHost, ClockFit> fits
    )
    {
        var inbound = Inbound(host, fits).Count();
        var outbound = Outbound(host, fits).Count();
        return (Math.Min(inbound, outbound), inbound + outbound > 0, host.Settings.ClockOffset is not null);
    }

    private ClockFit FitHost(TracedHost host, Dictionary<TracedHost, ClockFit> fits, bool movesOneWayHosts)
    {
        var inbound = Inbound(host, fits).ToList();
        var outbound = Outbound(host, fits).ToList();
        var messages = inbound.Concat(outbound);

        var isContradicted = messages.Any(message => message.Received < message.Sent);
        var isOneWay = inbound.Count == 0 || outbound.Count == 0;
        var isImplausible = host.Settings.ClockOffset is null && AreAllImplausiblySlow(messages);
        var needsCorrection = isContradicted || (isOneWay && (movesOneWayHosts || isImplausible));
        return needsCorrection ? ClockFit.Between(inbound, outbound) : ClockFit.None;
    }

    /// <summary>The messages from the fitted hosts to a host, with the times of their sends corrected.</summary>
    private IEnumerable<RemoteMessage> Inbound(TracedHost host, Dictionary<TracedHost, ClockFit> fits)
    {
        foreach (var (sender, fit) in fits)
        {
            foreach (var message in _messages.GetValueOrDefault((sender, host), []))
            {
                yield return message with
                {
                    Sent = fit.Correct(message.Sent),
                };
            }
        }
    }

    /// <summary>The messages from a host to the fitted hosts, with the times of their receives corrected.</summary>
    private IEnumerable<RemoteMessage> Outbound(TracedHost host, Dictionary<TracedHost, ClockFit> fits)
    {
        foreach (var (receiver, fit) in fits)
        {
            foreach (var message in _messages.GetValueOrDefault((host, receiver), []))
            {
                yield return message with
                {
                    Received = fit.Correct(message.Received),
                };
            }
        }
    }

    private void Report(TracedHost host, ClockFit fit)
    {
        var partsPerMillion = (fit.Drift * 1e6).ToString("+0.#;-0.#", CultureInfo.InvariantCulture);
        var drift = fit.Drift == 0 ? "" : $" and its rate by {partsPerMillion} ppm";
        findings.Add(
            ErrorCode.Clock,
            new(host.ExecutionPath),
            $"the clock of host '{host.Name}' disagrees with its messages, so it was moved by {Period.Seconds(fit.Offset)} s{drift}",
            "This takes the fastest messages in both directions to be equally fast, or in one direction to take no time. "
                + "Set \"clock_offset\" in host.json if you know it."
        );
    }
}
