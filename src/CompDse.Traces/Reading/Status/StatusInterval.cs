namespace CompDse.Traces;

/// <summary>A time in which a task ran, or waited in the run queue.</summary>
/// <param name="Start">The start in nanoseconds.</param>
/// <param name="End">The end in nanoseconds.</param>
/// <param name="Hertz">The core's frequency, or 0 if the source does not give it.</param>
/// <param name="Core">The core's number, or <see cref="InRunQueue"/>.</param>
/// <param name="TracerShare">The part of a running interval that the tracer or another overhead took.</param>
internal readonly record struct StatusInterval(long Start, long End, long Hertz, int Core, float TracerShare = 0)
{
    public const int InRunQueue = -1;

    public bool IsRunning => Core != InRunQueue;

    /// <summary>The rate at which the task's own cycles passed, on a core of this frequency.</summary>
    public long WithoutTracer(long hertz) => hertz - (long)(hertz * (double)TracerShare);

    /// <summary>
    /// This running interval with further nanoseconds, up to all its time, that are not the task's work.
    /// </summary>
    public StatusInterval WithOverhead(long nanoseconds) =>
        End > Start
            ? this with
            {
                TracerShare = Math.Min(1, TracerShare + ((float)nanoseconds / (End - Start))),
            }
            : this;

    /// <summary>The nanoseconds of this interval that lie in a period.</summary>
    public long TimeWithin(Period period) => Math.Max(0, Math.Min(End, period.End) - Math.Max(Start, period.Start));
}
