namespace CompDse;

/// <summary>
/// Tokens that jobs allocate and release, such as threads, buffers or licences. A pool that starts empty carries
/// signals: one job releases a token, and another job waits for it.
/// </summary>
public sealed class TokenPool : Station
{
    private TokenPool(string name, long tokens)
        : base(Names.Checked(name, "pool"), tokens) { }

    /// <summary>A pool that starts with a number of tokens.</summary>
    public static TokenPool Named(string name, long tokens)
    {
        if (tokens < 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the pool '{name}' cannot have {tokens} tokens. Give it zero or more."
            );
        }

        return new(name, tokens);
    }

    /// <summary>A pool that carries signals, of which <paramref name="tokens"/> have been sent at the start.</summary>
    internal static TokenPool OfSignals(string name, long tokens) => new(name, tokens) { CarriesSignals = true };
}
