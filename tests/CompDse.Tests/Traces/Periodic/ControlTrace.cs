namespace CompDse.Tests;

/// <summary>
/// Writes the trace of a control system as the recorder would, with each thread on a core of its own. Times are
/// microseconds. A message is taken at the instant when it is sent.
/// </summary>
internal sealed class ControlTrace : IDisposable
{
    private readonly List<string> _threads = [];
    private int _messages;

    public TraceFolder Folder { get; } = new();

    public IEnumerable<string> Warnings =>
        Folder.Warnings.Where(warning => warning.Code != ErrorCode.UnmeasuredDelay).Select(warning => warning.Message);

    public ControlTrace Runs(string thread, decimal from, decimal to)
    {
        if (!_threads.Contains(thread))
            _threads.Add(thread);
        Folder.Process(thread).Runs(from, to, core: _threads.IndexOf(thread)).Main(from, from).Main(to, to);
        return this;
    }

    public ControlTrace Expires(string thread, decimal at, decimal period, string id = "on grid 1")
    {
        var seconds = FormattableString.Invariant($"{period / 1_000_000:F6}");
        Folder.Process(thread).Record(at, "instant", $"periodic-handler,{id},,{seconds},,");
        return this;
    }

    /// <summary>A message of 40 bytes, which the reader may take later.</summary>
    public ControlTrace Sends(string writer, string reader, decimal at, decimal? takenAt = null) =>
        Passes(writer, reader, "tcp", bytes: 40, at, takenAt ?? at);

    public ControlTrace Wakes(string writer, string reader, decimal at, string kind = "wake") =>
        Passes(writer, reader, kind, bytes: 0, at, takenAt: at);

    public Design Derive(string settings = null)
    {
        if (settings is not null)
            Folder.Scratch.Write("traces/jobs.json", settings);

        // The model is stored and opened again, as a user's model is.
        Folder.Derive().Save(Folder.Scratch["model"]);
        return Model.Load(Folder.Scratch["model"]).AsTraced;
    }

    public void Dispose() => Folder.Dispose();

    private ControlTrace Passes(string writer, string reader, string kind, int bytes, decimal sentAt, decimal takenAt)
    {
        _messages++;
        Folder.Process(writer).Record(sentAt, "instant", $"send,{kind} {_messages},{bytes},,,");
        Folder.Process(reader).Record(takenAt, "instant", $"receive,{kind} {_messages},{bytes},,,");
        return this;
    }
}
