namespace CompDse;

/// <summary>A link between a host and a switch of a platform, by their names.</summary>
internal readonly record struct Link(string Host, string Switch);
