using System.Xml.Linq;

namespace CompDse;

/// <summary>A thread of control in a UML activity: the whole activity, or one branch of a fork.</summary>
internal sealed class UmlThread(List<XElement> inheritedPools)
{
    /// <summary>The pools of which the thread's parent holds a token for as long as the thread runs.</summary>
    public List<XElement> InheritedPools => inheritedPools;

    /// <summary>The joins and final nodes at which the thread may end.</summary>
    public HashSet<XElement> EndNodes { get; } = [];

    /// <summary>
    /// The join of the thread's own fork, while that join is the next node. The thread continues through this join,
    /// whereas any other join ends the thread.
    /// </summary>
    public XElement? JoinToPass { get; set; }
}
