namespace CompDse.Traces.Ctf;

/// <summary>A named field of a structure, the element of an array, or the root of a scope.</summary>
/// <param name="Name">The name, without the underscore that CTF 1.8 may put before it.</param>
/// <param name="Class">The layout.</param>
/// <param name="Roles">What the name implies in a header or a packet's context.</param>
internal sealed record Member(string Name, FieldClass Class, Roles Roles = Roles.None);

/// <summary>
/// What an integer means to the reader itself. CTF 2 declares this, and CTF 1.8 implies it by the field's name.
/// </summary>
[Flags]
internal enum Roles
{
    None = 0,
    Magic = 1,
    StreamClassId = 2,
    StreamId = 4,
    TotalLength = 8,
    ContentLength = 16,
    Timestamp = 32,
    Discarded = 64,
    SequenceNumber = 128,
    EventClassId = 256,
}
