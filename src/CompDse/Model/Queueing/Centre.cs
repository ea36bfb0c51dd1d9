namespace CompDse;

/// <summary>Servers that share one queue, which they serve in order of arrival.</summary>
public sealed class Centre : Station
{
    private Centre(string name, int servers)
        : base(Names.Checked(name, "centre"), servers) { }

    /// <summary>A service centre with a number of servers.</summary>
    public static Centre Named(string name, int servers = 1)
    {
        if (servers < 1)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{name}' cannot have {servers} servers. Give it at least one."
            );
        }

        return new(name, servers);
    }

    /// <summary>A delay centre, at which no job waits for another.</summary>
    public static Centre Delay(string name) => new(name, servers: 0);
}
