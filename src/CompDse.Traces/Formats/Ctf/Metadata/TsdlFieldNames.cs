namespace CompDse.Traces.Ctf;

/// <summary>What the names of fields mean in CTF 1.8.</summary>
internal static class TsdlFieldNames
{
    /// <summary>How a path begins if it starts from the root of a scope.</summary>
    private static readonly Dictionary<Scope, string> PrefixByScope = new()
    {
        [Scope.PacketHeader] = "trace.packet.header.",
        [Scope.PacketContext] = "stream.packet.context.",
        [Scope.EventHeader] = "stream.event.header.",
        [Scope.CommonContext] = "stream.event.context.",
        [Scope.SpecificContext] = "event.context.",
        [Scope.Payload] = "event.fields.",
    };

    /// <summary>Makes the member of a structure, with the roles that its name implies.</summary>
    public static Member ToMember(string declaredName, FieldClass type)
    {
        var name = Unescape(declaredName);
        return new(name, type, RolesOf(name, type));
    }

    public static FieldPath ToPath(string dottedName)
    {
        foreach (var (scope, prefix) in PrefixByScope)
        {
            if (dottedName.StartsWith(prefix, StringComparison.Ordinal))
                return new(scope, SplitNames(dottedName[prefix.Length..]));
        }

        return new(Origin: null, SplitNames(dottedName));
    }

    private static string[] SplitNames(string dottedName) => Array.ConvertAll(dottedName.Split('.'), Unescape);

    // An underscore before a name keeps it apart from the keywords, and is not part of it. Names are interned, so that
    // a name that matches is found by its reference.
    private static string Unescape(string name) => string.Intern(name.StartsWith('_') ? name[1..] : name);

    private static Roles RolesOf(string name, FieldClass type) =>
        name switch
        {
            "magic" => Roles.Magic,
            "stream_id" => Roles.StreamClassId,
            "stream_instance_id" => Roles.StreamId,
            "packet_size" => Roles.TotalLength,
            "content_size" => Roles.ContentLength,
            "events_discarded" => Roles.Discarded,
            "packet_seq_num" => Roles.SequenceNumber,
            "id" => Roles.EventClassId,
            "timestamp" or "timestamp_begin" => Roles.Timestamp,
            "timestamp_end" => Roles.None,
            _ => type is NumberClass { Clock: not null } ? Roles.Timestamp : Roles.None,
        };
}
