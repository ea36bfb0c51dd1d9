namespace CompDse.Traces;

/// <summary>What a worker did from taking one job until it began to take the next, or ended.</summary>
/// <param name="Worker">The thread that did the job.</param>
/// <param name="Put">The send that handed the job out.</param>
/// <param name="PutAt">When that send's message left.</param>
/// <param name="Span">The job's part of the worker's time.</param>
/// <param name="Calls">The indices of the worker's calls in that time, without the take.</param>
internal sealed record PoolJob(TracedProcess Worker, CallRef Put, long PutAt, Period Span, Range Calls);

/// <summary>The reads or writes of a topic that a call of a replayed process stands for.</summary>
/// <param name="Topic">The topic's index in the mode's <see cref="ModeTasks.Topics"/>.</param>
/// <param name="Count">The number of messages.</param>
internal readonly record struct TopicUse(int Topic, int Count = 1);
