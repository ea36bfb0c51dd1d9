namespace CompDse.Traces;

/// <summary>
/// Decides what becomes of the sends and receives that have no counterpart. Such a message is the environment's, unless
/// its other end is traced. In that case a record was lost.
/// </summary>
internal static class UnpairedMessages
{
    public static void Classify(TracedMode mode, Findings findings)
    {
        var tracedAddresses = mode.MessageCalls().Select(call => Scoped(mode[call].OwnAddress, call)).ToHashSet();
        foreach (var callRef in mode.MessageCalls())
        {
            ref var call = ref mode[callRef];
            if (call.Pairing != Pairing.None)
                continue;

            var hasPeerAddress = call.PeerAddress != Vocabulary.Absent;
            var isLost = hasPeerAddress && tracedAddresses.Contains(Scoped(call.PeerAddress, callRef));
            call.Pairing = isLost ? Pairing.None : Pairing.Environment;
            if (isLost || !hasPeerAddress)
                Report(mode, callRef, isLost, findings);
        }

        (int Address, TracedHost? Scope) Scoped(int address, CallRef call) => (address, mode.ScopeOf(address, call));
    }

    private static void Report(TracedMode mode, CallRef callRef, bool isLost, Findings findings)
    {
        ref var call = ref mode[callRef];
        var (problem, remedy) = (isLost, call.Class) switch
        {
            (true, CallClass.Send) => (
                "was never received",
                "It is left out, but its cycles are kept. Check that the receiver was traced to the end."
            ),
            (true, _) => (
                "has no send",
                "The model does not wait for it. Check that the sender was traced from the start."
            ),
            _ => (
                "has no counterpart and no address",
                "It is taken to be a message of the endpoint 'untraced'. Record src and dst to tell lost messages from a device's."
            ),
        };

        var process = mode.ProcessOf(callRef);
        var cause = $"the {call.Verb} of '{mode.Vocabulary.IdText(call.Id)}' by '{process.Name}' {problem}";
        findings.Add(ErrorCode.UnpairedMessage, process.LocationOf(call), cause, remedy);
    }
}
