namespace CompDse.Traces.Following;

/// <summary>
/// The thread that did something on which another thread may come to depend, and when its call began.
/// </summary>
internal readonly record struct ThreadAction(RecordedThread Thread, long Time);
