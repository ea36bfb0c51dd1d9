namespace CompDse;

// Messages on routes where they wait for each other. Each stage after the first is an event, so every queue sees them
// in order of time.
internal ref partial struct Kernel
{
    private void Depart(int channel, int message)
    {
        state.Queued.Departures[message] = _now.Time;
        _arrivals[message] = Tournament.Vacant;
        Pass(new(channel, message, _channels[channel].FirstStage));
    }

    private void Pass(Packet packet)
    {
        if (packet.Stage == Hop.ToServer)
        {
            ReachServer(packet.Channel, packet.Message);
            return;
        }

        var stage = state.Queued.Stages[packet.Stage];
        var bytes = script.MessageBytes[packet.Message];
        if (stage.Framing is not { } framing)
        {
            var alone = 0L;
            GoOn(
                packet,
                stage,
                Wire.Send(
                    After(stage.Before),
                    bytes,
                    stage.Pace,
                    0,
                    ref stage.Queue < 0 ? ref alone : ref state.Queued.FreeAt[stage.Queue]
                )
            );
        }
        else if (packet.OnWire > 0)
        {
            SendFrame(packet, stage, framing);
        }
        else
        {
            for (var left = framing.FramesOf(bytes); left > 0; left--, bytes -= framing.MostPayload)
                SendFrame(packet with { OnWire = framing.OnWire(bytes), IsLast = left == 1 }, stage, framing);
        }
    }

    private void SendFrame(Packet frame, in RouteStage stage, Framing framing)
    {
        var end = Wire.Send(
            _now.Time,
            frame.OnWire,
            stage.Pace,
            Picoseconds.Round(framing.Gap * stage.Pace),
            ref state.Queued.FreeAt[stage.Queue]
        );
        if (!stage.Joins || frame.IsLast)
            GoOn(stage.Joins ? frame with { OnWire = 0 } : frame, stage, end);
    }

    private void GoOn(Packet packet, in RouteStage stage, long sent)
    {
        var time = Picoseconds.Add(sent, stage.After);
        if (stage.Next == Hop.Last)
        {
            Arrive(packet.Channel, packet.Message, time);
            return;
        }

        // The room for all other events was made beforehand, and must stay.
        state.Pending = _queue.MakeRoom(state.OtherEvents + 1);
        _queue.Add(Reserve(time, _firstPacket + state.Queued.Packets.Add(packet with { Stage = stage.Next })));
    }
}
