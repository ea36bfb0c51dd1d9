namespace CompDse;

/// <summary>
/// Reads what the source generator passes over: the settings of topics and tasks, and the events of bodies. Each method
/// gets a statement whose names have been checked.
/// </summary>
internal interface ITaskDetails
{
    void ReadTopic(Statement statement, TopicEntry topic);

    void ReadTask(Statement statement, TaskEntry task);

    /// <summary>Reads the next event of the body of the last task.</summary>
    void ReadBodyEvent(Statement statement);

    void ReadChain(Statement statement, ChainEntry chain);
}
