using System.Runtime.InteropServices;

namespace CompDse;

/// <summary>A burst of a <see cref="LinkedScript"/>, with what its end writes and then waits for.</summary>
/// <param name="Cycles">The cycles of the burst.</param>
/// <param name="WrittenEntry">The entry of the arrivals that the end of the burst fills.</param>
/// <param name="Route">
/// The channel that the burst writes to, or the number of channels if it writes nothing. If the burst sets a timer,
/// this is the complement of the timer's index.
/// </param>
/// <param name="NextWait">
/// The entry that the process's next burst waits for, or the complement of the index of a message from the environment.
/// </param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct LinkedBurst(double Cycles, int WrittenEntry, int Route, int NextWait);
