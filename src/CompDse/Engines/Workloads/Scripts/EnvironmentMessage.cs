namespace CompDse;

/// <summary>A message from an endpoint, which is due a fixed time after the reader's last write to it.</summary>
/// <param name="Channel">The channel from the endpoint.</param>
/// <param name="Anchor">The message of that last write, or <see cref="NoAnchor"/>.</param>
/// <param name="Delta">The picoseconds from the anchor, or from the start of the run if there is no anchor.</param>
internal readonly record struct EnvironmentMessage(int Channel, int Anchor, long Delta)
{
    public const int NoAnchor = -1;

    public bool HasAnchor => Anchor != NoAnchor;
}
