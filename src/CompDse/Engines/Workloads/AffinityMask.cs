namespace CompDse;

/// <summary>The cores that a process may use: one bit for each of its host's cores, or no bit to allow all.</summary>
internal readonly struct AffinityMask(ulong bits)
{
    private const int Width = 64;

    public bool AllowsAll => bits == 0;

    /// <summary>Whether the process may use a core, which is numbered from 0 within its host.</summary>
    public bool Allows(int coreOnHost) => bits == 0 || (coreOnHost < Width && ((bits >> coreOnHost) & 1) != 0);

    /// <summary>Whether a host with so many cores has every core that the mask names.</summary>
    public bool FitsIn(int coreCount) => coreCount >= Width || bits >> coreCount == 0;
}
