using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CompDse;

/// <summary>
/// The earliest of a fixed number of seats, each of which holds one event or none. A change replays the matches from
/// its seat to the root. That has no branch which depends on the events, and so beats a heap, whose branches the
/// processor cannot guess.
/// </summary>
internal readonly ref struct Tournament
{
    private readonly ref Moment _nodes;
    private readonly nuint _firstSeat;

    public Tournament(Moment[] buffer, int seats)
    {
        var nodes = buffer.AsSpan(0, LengthFor(seats));
        nodes.Fill(Vacant);
        _nodes = ref MemoryMarshal.GetReference(nodes);
        _firstSeat = (nuint)nodes.Length / 2;
    }

    public static Moment Vacant => new(Picoseconds.Never, 0);

    public Moment First => Unsafe.Add(ref _nodes, 1);

    public ulong TicketAt(int seat) => Unsafe.Add(ref _nodes, _firstSeat + (uint)seat).Ticket;

    public static int LengthFor(int seats) =>
        2 * (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Max(seats, 2));

    /// <remarks>
    /// The seat is not checked. Times and tickets are below 2^63, so the sign of a difference compares them.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int seat, Moment moment)
    {
        var time = moment.Time;
        var ticket = (long)moment.Ticket;
        var node = _firstSeat + (uint)seat;
        ref var nodes = ref _nodes;
        Unsafe.Add(ref nodes, node) = moment;
        do
        {
            ref var rival = ref Unsafe.Add(ref nodes, node ^ 1);
            var earlier = rival.Time - time;
            var lower = (long)rival.Ticket - ticket;
            var wins = (earlier + (lower >> 63)) >> 63;
            time += earlier & wins;
            ticket += lower & wins;
            Unsafe.Add(ref nodes, node >>= 1) = new(time, (ulong)ticket);
        } while (node > 1);
    }
}
