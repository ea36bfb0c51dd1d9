namespace CompDse.Recorder;

/// <summary>What one run records: a command that it starts, or programs that are already running.</summary>
internal interface IRecordedPrograms
{
    /// <summary>The cores that the programs may use at the start.</summary>
    IReadOnlySet<int> Cores { get; }

    /// <summary>The cause and the remedy if no thread has run.</summary>
    string NoEventMessage { get; }

    /// <summary>Brings the programs under the trace points of a session that has been started.</summary>
    void Start(PerfSession session, List<Subscription> subscriptions);

    /// <summary>
    /// Waits until the programs have ended, the duration has passed, or the user stops the recording.
    /// </summary>
    CommandEnd WaitForEnd(TimeSpan? duration);

    /// <summary>Ends what the recorder has started. It is called once the session has stopped.</summary>
    void Release();

    /// <summary>Has a transcript follow all events.</summary>
    void Transcribe(Transcript transcript, EventDecoder decoder, RecordedEvents events);
}
