using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// A path through a UML activity while it is being translated: its steps so far, and the host and the tokens that a job
/// has after those steps. A job holds one token of each pool that its present node is in.
/// </summary>
internal sealed class UmlPath(UmlThread thread, List<XElement> heldPools, Node? host, Func<XElement, TokenPool> poolOf)
{
    /// <summary>The label that marks the end of each thread.</summary>
    public const string EndLabel = "end";

    public UmlThread Thread => thread;

    public Activity Steps { get; set; } = Activity.Empty;

    /// <summary>The pools of which the job holds a token, in the order of their allocation.</summary>
    public List<XElement> HeldPools { get; private set; } = heldPools;

    /// <summary>The job's host, or null if no node so far is on a host.</summary>
    public Node? Host { get; set; } = host;

    /// <summary>Begins a path without steps that takes over this path's host and tokens.</summary>
    public UmlPath BranchOff(UmlThread branchThread) => new(branchThread, HeldPools, Host, poolOf);

    public void Append(Activity steps) => Steps = Steps.Then(steps);

    /// <summary>Releases and allocates tokens, so that the job holds those of exactly these pools.</summary>
    public void Hold(List<XElement> pools)
    {
        foreach (var pool in HeldPools.Except(pools).Reverse())
            Steps = Steps.Release(poolOf(pool));
        foreach (var pool in pools.Except(HeldPools))
            Steps = Steps.Allocate(poolOf(pool));
        HeldPools = pools;
    }

    /// <summary>Ends the path with a jump to a mark, at which the job must hold the tokens of these pools.</summary>
    public void JumpTo(string label, List<XElement> pools)
    {
        Hold(pools);
        Steps = Steps.GoTo(label);
    }

    /// <summary>Ends the path by releasing the thread's own tokens and jumping to the thread's end.</summary>
    public void EndThread() => JumpTo(EndLabel, thread.InheritedPools);
}
