namespace CompDse;

/// <summary>A federate of a <see cref="Federation"/>, and the host that it runs on.</summary>
internal readonly record struct FederationMember(Federate Federate, Node Host);
