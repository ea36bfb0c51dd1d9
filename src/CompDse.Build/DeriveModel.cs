using Microsoft.Build.Framework;

namespace CompDse.Build;

/// <summary>Derives a model from traces, or from a file that describes a system.</summary>
public sealed class DeriveModel : ChildProcessTask
{
    /// <summary>Separates the names in one argument. No thread's name has it.</summary>
    internal const char NameSeparator = '\n';

    /// <summary>The folder, file or archive to read.</summary>
    [Required]
    public string Traces { get; set; } = "";

    /// <summary>The folder to write.</summary>
    [Required]
    public string Model { get; set; } = "";

    /// <summary>The threads to take from a kernel trace.</summary>
    public string[] Threads { get; set; } = [];

    /// <summary>The threads to take from a kernel trace together with their descendants.</summary>
    public string[] Ancestors { get; set; } = [];

    /// <summary>Whether a ROS 2 model keeps the topics and services with which nodes manage themselves.</summary>
    public bool Housekeeping { get; set; }

    /// <summary>Whether the load of other programs becomes background work of the model.</summary>
    public bool Background { get; set; }

    private protected override string[] Arguments =>
        [
            nameof(DeriveModel),
            Traces,
            Model,
            string.Join(NameSeparator, Threads),
            string.Join(NameSeparator, Ancestors),
            Housekeeping.ToString(),
            Background.ToString(),
        ];
}
