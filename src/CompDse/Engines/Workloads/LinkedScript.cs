using System.Runtime.InteropServices;

namespace CompDse;

/// <summary>A burst, and what its end sets off.</summary>
/// <param name="Cycles">As in <see cref="Step"/>.</param>
/// <param name="Writes">The entry of the arrivals that it fills.</param>
/// <param name="Route">A channel, or one more for nothing. For a timer, the complement of its number.</param>
/// <param name="NextWait">
/// The entry that the process needs next, or the complement of a message from the environment.
/// </param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct LinkedStep(double Cycles, int Writes, int Route, int NextWait);

/// <summary>
/// Without servers, every read and write has the same message under every design, so <see cref="FifoKernel"/> gets them
/// looked up in advance. Messages and timers have their entries in the arrivals in the order in which each process
/// waits for them, which keeps those that are in use on few pages. Three more entries make every step look alike.
/// </summary>
internal sealed class LinkedScript
{
    /// <summary>Has arrived before the start.</summary>
    public const int Always = 0;

    /// <summary>What a process waits for when it has ended.</summary>
    public const int Never = 1;

    /// <summary>What a burst writes if it sets nothing off.</summary>
    public const int Unread = 2;

    private readonly Script _script;
    private readonly int[] _written,
        _read;

    public LinkedScript(Script script)
    {
        _script = script;
        _written = [.. script.FirstMessage];
        _read = [.. script.FirstMessage];
        Entries = new int[script.MessageBytes.Length + script.TimerDurations.Length];
        var waits = Array.ConvertAll(script.Steps, step => Awaited(step.Wait));
        foreach (ref var entry in Entries.AsSpan())
            entry = entry == 0 ? Length++ : entry;

        // A process's first step never waits, so one that follows another process's last stands for its end.
        foreach (var first in script.FirstStep.Where(first => first < waits.Length))
            waits[first] = Never;
        Bytes = new long[Length];
        Steps =
        [
            .. script.Steps.Select((step, at) => Link(step, at + 1 < waits.Length ? waits[at + 1] : Never)),
            default,
        ];
    }

    /// <summary>One more than the script has, as a process always looks at its next.</summary>
    public LinkedStep[] Steps { get; }

    /// <summary>The entry of each message, and then of each timer.</summary>
    public int[] Entries { get; }

    /// <summary>The size of each entry's message.</summary>
    public long[] Bytes { get; }

    public int Length { get; private set; } = Unread + 1;

    private ref int TimerEntry(int timer) => ref Entries[_script.MessageBytes.Length + timer];

    private int Awaited(Cue wait) =>
        wait.Kind switch
        {
            Trigger.Channel => Entries[_read[wait.Index]++] = Length++,
            Trigger.Timer => TimerEntry(wait.Index) = TimerEntry(wait.Index) == 0 ? Length++ : TimerEntry(wait.Index),
            Trigger.Environment => ~wait.Index,
            _ => Always,
        };

    private LinkedStep Link(Burst step, int nextWait)
    {
        if (step.Then is not { Kind: Trigger.Channel, Index: var channel })
        {
            return step.Then.Kind == Trigger.Timer
                ? new(step.Cycles, TimerEntry(step.Then.Index), ~step.Then.Index, nextWait)
                : new(step.Cycles, Unread, _script.FirstMessage.Length - 1, nextWait);
        }

        var message = _written[channel]++;
        Bytes[Entries[message]] = _script.MessageBytes[message];
        return new(step.Cycles, Entries[message], channel, nextWait);
    }
}
