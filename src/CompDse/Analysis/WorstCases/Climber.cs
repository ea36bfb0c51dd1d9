using System.Runtime.InteropServices;
using static CompDse.StartingConditions;

namespace CompDse;

/// <summary>
/// Improves one reception's conditions by small changes, and keeps each that does no harm. Its main move reads the log
/// of the last kept run: it takes a frame that came too early or too late to be in the way, and shifts its sender so
/// that it just is.
/// </summary>
internal sealed class Climber(Prospector prospector)
{
    private readonly FlowTable _table = prospector.Table;
    private readonly Draft _draft = new(prospector.Table);
    private readonly List<Transmission> _log = [],
        _own = [];

    public void Climb(int reception, WorstObservation from, int runs, Random random)
    {
        using var view = new RouteView(prospector, reception);
        var best = view.Try(from.Conditions, from.Sent);
        Remember(view);
        while (--runs > 0)
        {
            _draft.Load(best.Conditions);
            do Move(view.Reception, best, random);
            while (random.Next(3) == 0);

            // The run covers the same message as before, wherever the changes have put it.
            var conditions = _draft.ToConditions();
            var tried = view.Try(conditions, best.Sent - best.Latency + _draft.Origin);
            if (tried.Latency < best.Latency)
                continue;
            best = tried;
            Remember(view);
        }
    }

    private void Remember(RouteView view)
    {
        _log.Clear();
        _log.AddRange(prospector.Run.Engine.Log);
        _own.Clear();
        for (var hop = 0; hop < view.Reception.Legs.Length; hop++)
            _own.Add(view.Worst(hop));
    }

    private void Move(Reception reception, WorstObservation best, Random random)
    {
        // A frame that is in the way already is seldom worth moving.
        var hop = 0;
        var leg = 0;
        var met = default(Transmission?);
        for (var tries = 0; tries < 8; tries++)
        {
            hop = random.Next(reception.Legs.Length);
            var legs = _table.LegsOn[_table.EdgeOf(reception.Legs[hop])];
            (leg, met) = (leg = legs[random.Next(legs.Count)], Nearest(leg, _own[hop].Ready));
            if (
                met is not { } frame
                || frame.End < _own[hop].Ready
                || frame.Start > _own[hop].Start
                || random.Next(4) == 0
            )
            {
                break;
            }
        }

        var stream = _table.StreamOn(leg);
        var index = _table.Crossings[leg].Stream - Math.Max(0, stream.Role - Role.Request);
        var kind = random.Next(10);
        var isOwnNode = stream.Node == _table.Streams[reception.Stream].Node;
        if (stream.Role != Role.Sporadic && (isOwnNode || kind < 3))
            Reorder(index, random);
        if (stream.Role != Role.Sporadic && isOwnNode)
            return;

        var target = TargetFor(leg, _own[hop], random) - _table.Margin - random.Next(_table.OrderSpan);
        if (kind == 9)
        {
            Shift(
                index,
                (long)(best.Latency * Math.Pow(1000, -random.NextDouble()) * (random.NextDouble() - 0.5)),
                target - Unhindered(leg)
            );
        }
        else
            Shift(index, target - met?.Ready, target - Unhindered(leg));
    }

    // A less urgent frame must have begun before the wait does. A more urgent one may come up to the last moment.
    private long TargetFor(int leg, Transmission own, Random random) =>
        _table.ClassOn(leg).CompareTo(_table.ClassOn(own.Frame.Leg)) switch
        {
            < 0 => BusySince(own),
            > 0 when random.Next(3) > 0 => own.Start - random.NextInt64(random.Next(2) * (own.Start - own.Ready)),
            _ when random.Next(4) == 0 => own.Ready - random.NextInt64(own.Ready - BusySince(own) + 1),
            _ => own.Ready,
        };

    private long BusySince(Transmission own)
    {
        var edge = _table.EdgeOf(own.Frame.Leg);
        var since = own.Ready;
        var log = CollectionsMarshal.AsSpan(_log);
        for (var at = log.Length - 1; at >= 0; at--)
        {
            if (
                log[at].Start <= own.Start
                && log[at].End >= since
                && _table.EdgeOf(log[at].Frame.Leg) == edge
                && _table.ClassOn(log[at].Frame.Leg) >= _table.ClassOn(own.Frame.Leg)
            )
            {
                since = Math.Min(since, log[at].Ready);
            }
        }

        return since;
    }

    private Transmission? Nearest(int leg, long time)
    {
        Transmission? nearest = null;
        foreach (ref var entry in CollectionsMarshal.AsSpan(_log))
        {
            if (
                entry.Frame.Leg == leg
                && !(Math.Abs(nearest?.Ready - time ?? long.MaxValue) <= Math.Abs(entry.Ready - time))
            )
            {
                nearest = entry;
            }
        }

        return nearest;
    }

    /// <summary>The time from a release to that leg's port, if nothing is in the way.</summary>
    private long Unhindered(int leg)
    {
        var time = 0L;
        while ((leg = _table.Crossings[leg].Parent) != Leg.None)
            time += _table.Crossings[leg].Cost + _table.AfterGap[_table.EdgeOf(leg)];
        return time;
    }

    /// <summary>
    /// Moves a sporadic flow, or the node of a periodic one. If it was silent, or its frame not seen, it is released at
    /// a guess.
    /// </summary>
    private void Shift(int index, long? by, long guess)
    {
        var stream = _table.Streams[index];
        ref var time = ref stream.Role == Role.Sporadic ? ref _draft.Times[index] : ref _draft.Starts[stream.Node];
        time =
            time != Silent && by is { } known
                ? time + known
                : guess - (stream.Role == Role.Sporadic ? 0 : stream.Offset);
    }

    // To the front, to the back, or in place of another.
    private void Reorder(int index, Random random)
    {
        var streams = _table.StreamsOf[_table.Streams[index].Node];
        var times = _draft.Times;
        var kind = random.Next(3);
        var other = streams[random.Next(streams.Length)];
        foreach (var each in streams)
        {
            var isPeriodic = _table.Streams[each].Role != Role.Sporadic;
            if (
                isPeriodic
                && (
                    _table.Streams[other].Role == Role.Sporadic
                    || (kind == 0 && times[each] < times[other])
                    || (kind == 1 && times[each] > times[other])
                )
            )
            {
                other = each;
            }
        }

        (times[index], times[other]) = (times[other], times[index]);
    }
}
