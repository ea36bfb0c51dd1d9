namespace CompDse;

/// <summary>
/// What a <see cref="Step"/> does. The members' names are written into fingerprints, reports and OMNeT++ projects.
/// </summary>
internal enum StepKind
{
    // These kinds occur in routes and in activities. Each has a method of the same name in ControlFlow.
    Allocate,
    Release,
    Branch,
    Fork,
    Repeat,
    Start,
    Mark,
    GoTo,

    // This kind occurs only in routes.
    Visit,

    // These kinds occur only in activities.
    On,
    Compute,
    Wait,
    Transfer,
    Send,
    Accept,

    // These kinds occur only in a StepGraph. A job begins at a source and ends at a sink. A return ends a branch of a
    // fork, or the body of a repetition.
    Source,
    Sink,
    Return,
}
