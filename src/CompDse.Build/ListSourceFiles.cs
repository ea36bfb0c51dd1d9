using CompDse.Traces;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

namespace CompDse.Build;

/// <summary>Lists the files on which the model of one file depends, such as all parts of a split model.</summary>
public sealed class ListSourceFiles : Microsoft.Build.Utilities.Task
{
    /// <summary>The file that an item names.</summary>
    [Required]
    public string Source { get; set; } = "";

    /// <summary>The files, including that one.</summary>
    [Output]
    public ITaskItem[] Files { get; set; } = [];

    /// <inheritdoc/>
    public override bool Execute()
    {
        // MSBuild reads a percent sign in an item as the start of an escape.
        Files = [.. FilesOfSource().Select(file => new TaskItem(file.Replace("%", "%25", StringComparison.Ordinal)))];
        return true;
    }

    private IReadOnlyList<string> FilesOfSource()
    {
        try
        {
            return ModelDerivation.FilesOf(Source);
        }
        catch (Exception error) when (Failure.AsProblem(error) is not null)
        {
            // The derivation says what is wrong with the files.
            return [Source];
        }
    }
}
