namespace CompDse;

/// <summary>An option of a command line.</summary>
/// <param name="Name">The option as it is typed, such as <c>--jobs</c>.</param>
/// <param name="Value">The word that stands for its value in the help, or null if the option is a flag.</param>
/// <param name="Help">A sentence for the help.</param>
/// <param name="Set">
/// Reads the value into the options. Without this, the value is kept as text for whoever asks.
/// </param>
internal sealed record RunOption(string Name, string? Value, string Help, Action<RunOptions, string>? Set = null)
{
    public string[] Aliases { get; init; } = [];

    public bool MayRepeat { get; init; }

    public bool IsFlag => Value is null;
}
