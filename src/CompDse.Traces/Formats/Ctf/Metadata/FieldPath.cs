namespace CompDse.Traces.Ctf;

/// <summary>The way to an earlier field, which gives a length or selects an option.</summary>
/// <param name="Origin">
/// The scope from whose root the path starts. Without one, the path starts from the nearest structure that has the
/// first name.
/// </param>
/// <param name="Names">The members to go into, one after the other. A null goes up to the enclosing structure.</param>
internal sealed record FieldPath(Scope? Origin, string?[] Names)
{
    public override string ToString() => string.Join('.', Names.Select(name => name ?? ".."));
}

/// <summary>The parts of a packet and of an event, in the order in which they are decoded.</summary>
internal enum Scope
{
    PacketHeader,
    PacketContext,
    EventHeader,
    CommonContext,
    SpecificContext,
    Payload,
}
