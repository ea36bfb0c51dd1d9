namespace CompDse;

/// <summary>What an event of the <see cref="MessageFabric"/> has settled about a message.</summary>
/// <param name="Channel">The message's channel.</param>
/// <param name="Message">The message, numbered over all channels.</param>
/// <param name="Time">When the message will arrive, or <see cref="MessageFabric.UnderWay"/>.</param>
internal readonly record struct MessageDelivery(int Channel, int Message, long Time);
