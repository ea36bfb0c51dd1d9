namespace CompDse.Traces.Following;

/// <summary>A kind of thing that the recorder could not follow.</summary>
/// <param name="Unit">What is counted.</param>
/// <param name="Describe">Gives the warning from the count with its unit, and the names of the threads.</param>
internal sealed record Gap(string Unit, Func<string, string, string> Describe)
{
    private const string OnlyWakeUps = "The model has a dependency there only where one thread woke another.";

    public static readonly Gap UnknownDescriptor = new("byte", (bytes, names) =>
        $"{names} moved {bytes} through descriptors whose origin was not seen, "
        + $"such as one that came in a message or was open before. {OnlyWakeUps}"
    );

    public static readonly Gap OtherProtocol = new("call", (calls, names) =>
        $"{names} moved data in {calls} on sockets that are not followed: of another protocol than Unix, "
        + $"TCP and UDP, or only spliced from. {OnlyWakeUps}"
    );

    public static readonly Gap UnreadBytes = new("byte", (bytes, names) =>
        $"{names} wrote {bytes} that no recorded call read. "
        + "If their reader opened the pipe by name or was not recorded, the model lacks those messages."
    );

    public static readonly Gap UnwrittenBytes = new("byte", (bytes, names) =>
        $"{names} read {bytes} that no recorded call wrote, so their streams are left out. {OnlyWakeUps}"
    );

    public static readonly Gap DroppedDatagram = new("datagram", (datagrams, names) =>
        $"{names} sent {datagrams} that did not arrive at the recorded receiver, "
        + "probably as its buffer was full. The model drops the same under every design."
    );

    public static readonly Gap SocketOption = new("option", (options, names) =>
        $"{names} set {options} for a socket's buffer or segments to a value that could not be read. "
        + "A buffer's size then shows only where a writer waited."
    );

    public static readonly Gap Cork = new("time", (times, names) =>
        $"{names} set UDP_CORK {times}, which is not followed. "
        + "A corked datagram may appear in the model as a message from outside."
    );

    public static readonly Gap UnusedConnection = new("connection", (connections, names) =>
        $"{names} accepted {connections} that carried no byte, so the client is not known. {OnlyWakeUps}"
    );

    public static readonly Gap Terminal = new("pseudo-terminal", (terminals, names) =>
        $"{names} opened {terminals}, whose bytes are not followed. "
        + "A wait for them is a timer of the traced length. Use a pipe if you can."
    );

    public static readonly Gap GuessedChild = new("time", (times, names) =>
        $"{names} waited {times} for a child that could not be identified. "
        + "The model may wait for another child there, or for none."
    );

    public static readonly Gap OwnCores = new("thread", (threads, names) =>
        $"{threads}, {names}, ran on only some of the host's cores by choice. "
        + "The model lets every process use every core: set their affinities in the design."
    );

    public static readonly Gap UnknownBacklog = new("buffer", (buffers, names) =>
        $"{names} read from {buffers} that held an unknown amount of data when the recording began. "
        + "The reads may be paired with later writes than their own. Record the programs from their start."
    );

    public static readonly Gap UndiagnosedSocket = new("socket", (sockets, names) =>
        $"{names} used {sockets} from before the recording, but the kernel did not list all sockets. "
        + "Recorded peers may so appear as endpoints. Record as root, with the modules unix_diag, tcp_diag and udp_diag."
    );

    public static readonly Gap MissedThread = new("thread", (threads, names) =>
        $"{threads}, {names}, began while the recorder attached, and showed no calls. {OnlyWakeUps} Record again."
    );

    public static Gap UnfollowedCall(SystemCall call) =>
        new("call", (calls, names) => $"{names} made {calls} of {call.Name}, which is not followed. {OnlyWakeUps}");
}
