namespace CompDse.Traces;

/// <summary>All that was recorded on one host in one mode.</summary>
internal sealed record HostRecording(string Name, HostFile Settings, ExecutionTrace Execution, StatusTrace Status)
{
    public static HostRecording Read(HostFolder host, Vocabulary vocabulary) => new(
        host.Name,
        HostFile.Read(host),
        ExecutionCsv.Read(TraceLayout.Require(host, "execution.csv"), vocabulary),
        StatusCsv.Read(TraceLayout.Require(host, "status.csv")));
}
