using System.Runtime.CompilerServices;

namespace CompDse.Traces;

/// <summary>The six registers that hold a system call's arguments.</summary>
[InlineArray(Count)]
internal struct Arguments
{
    public const int Count = 6;

    private long _first;
}
