namespace CompDse;

/// <summary>A frame on its way through the <see cref="PacketEngine"/>.</summary>
/// <param name="Leg">The leg that the frame takes next. A copy of the frame takes each sibling of that leg.</param>
/// <param name="Bytes">The frame's length on the wire.</param>
/// <param name="Message">The caller's number for the message that the frame is part of.</param>
/// <param name="Sent">The time at which the message was sent.</param>
/// <param name="IsLast">Whether receiving this frame completes the message.</param>
/// <param name="Class">The frame's traffic class.</param>
internal readonly record struct Frame(int Leg, int Bytes, int Message, long Sent, bool IsLast, byte Class = 0);

/// <summary>The arrival of a message's last frame at a destination.</summary>
/// <param name="Message">The caller's number for the message.</param>
/// <param name="Receiver">The number of the destination, as in <see cref="Leg.Receiver"/>.</param>
/// <param name="Sent">The time at which the message was sent.</param>
/// <param name="Time">The time at which its last frame was received.</param>
internal readonly record struct Delivery(int Message, int Receiver, long Sent, long Time);

/// <summary>The sending of a frame on one edge.</summary>
/// <param name="Frame">The frame.</param>
/// <param name="Ready">The time at which the frame was queued.</param>
/// <param name="Start">The time at which its first bit left.</param>
/// <param name="End">The time at which its last bit left.</param>
internal readonly record struct Transmission(Frame Frame, long Ready, long Start, long End);
