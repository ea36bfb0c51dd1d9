namespace CompDse;

/// <summary>
/// The random bits of one random quantity, such as a task's jitter. The bits of each job follow from the seed, the
/// replication, the quantity's name and the job's number alone. So every design sees the same draws, whatever its
/// schedule, and adding a task leaves the draws of the others as they were.
/// </summary>
/// <param name="Key">A hash of the seed, the replication and the quantity.</param>
internal readonly record struct DrawStream(ulong Key)
{
    /// <summary>The place that stands for a task's releases in <see cref="IdOf"/>.</summary>
    public const int Releases = -1;

    /// <summary>The place that stands for the input of a topic in <see cref="IdOf"/>.</summary>
    public const int Input = -2;

    /// <summary>Identifies a quantity by the name of its task or topic, and its place in that task's body.</summary>
    public static ulong IdOf(string name, int place)
    {
        var hash = Mix((uint)place);
        foreach (var character in name)
            hash = Mix(hash ^ character);
        return hash;
    }

    public static DrawStream Of(int seed, int replication, ulong id)
    {
        var run = ((ulong)(uint)seed << 32) | (uint)replication;
        return new(Mix(Mix(run) ^ id));
    }

    /// <summary>Turns random bits into a whole number that is at least zero and below <paramref name="end"/>.</summary>
    public static long Below(long end, ulong bits) => (long)Math.BigMul(bits, (ulong)end, out _);

    public ulong BitsOf(long job) => Mix(Key + ((ulong)job * RandomStream.GoldenGamma));

    private static ulong Mix(ulong value) => new RandomStream(value).NextBits();
}
