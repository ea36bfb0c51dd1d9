using System.Text;

namespace CompDse.Traces;

/// <summary>How a host's files are to be read.</summary>
/// <param name="Encoding">The encoding of text without a byte-order mark, if the user has named one.</param>
/// <param name="Columns">The user's own names for columns, by their standard names.</param>
/// <param name="Context">Where findings and progress go.</param>
internal sealed record ReadOptions(Encoding? Encoding, Dictionary<string, string> Columns, ReadContext Context)
{
    /// <summary>Whether the file is a trace. Only a trace has a file in which its columns can be named.</summary>
    public bool IsTrace { get; init; } = true;

    /// <summary>The same options for a read whose findings are kept apart.</summary>
    public ReadOptions WithNewFindings() => this with { Context = new(new Findings(), Context.Progress) };
}
