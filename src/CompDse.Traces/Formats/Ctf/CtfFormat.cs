namespace CompDse.Traces.Ctf;

/// <summary>Traces in the Common Trace Format, as LTTng, barectf and perf write them.</summary>
internal sealed class CtfFormat : ITraceFormat
{
    public ITraceSession SessionIn(string folder) => new CtfSession(folder);
}
