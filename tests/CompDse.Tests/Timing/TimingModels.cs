namespace CompDse.Tests;

/// <summary>Small task sets whose schedules are worked out by hand.</summary>
internal static class TimingModels
{
    /// <summary>
    /// In every 10 ms, sensor runs from 0 to 1 and from 5 to 6, control from 1 to 4, and actuator from 4 to 5 and from
    /// 6 to 7. Control gets only the first of the sensor's two values.
    /// </summary>
    public const string Brake = """
        host ecu cores=1x100MHz scheduler=priority
        topic speed keeps=last-value
        topic torque capacity=4 when-full=drop-oldest
        task sensor periodic period=5ms host=ecu priority=1
          compute 100000
          write speed size=8B
        task control periodic period=10ms deadline=8ms host=ecu priority=2
          read speed
          compute 300000
          write torque size=4B
        task actuator triggered torque deadline=5ms host=ecu priority=3
          compute 200000
        chain braking sensor control actuator
        """;

    /// <summary>The first two tasks need 90% of the core and the third 24%, so the last never runs.</summary>
    public const string Overloaded = """
        host ecu cores=1x100MHz scheduler=priority
        task fast periodic period=5ms host=ecu priority=1
          compute 250000
        task medium periodic period=10ms host=ecu priority=2
          compute 400000
        task slow periodic period=20ms host=ecu priority=3
          compute 480000
        task starved periodic period=50ms host=ecu priority=4
          compute 1000
        """;

    /// <summary>Writes the statements as a model, and returns its folder.</summary>
    public static string SaveModel(this Scratch scratch, string statements)
    {
        scratch.Write("model/outline.compdse", $"compdse-model 2\n{statements}\nend\n");
        return scratch["model"];
    }

    public static Design DesignOf(string statements, Duration duration)
    {
        using var scratch = new Scratch();
        return Model.Load(scratch.SaveModel(statements)).AsTraced.With(Design.RunDuration, duration);
    }

    /// <summary>
    /// Two replayed processes: 'a' sends after 1 ms and after 2 ms, and 'b' needs 3 ms for each message.
    /// </summary>
    public static Design Replay()
    {
        var writer = Behaviour.Of(A).Repeat(2, next => next.Compute(1 * Ms).Write(B));
        var reader = Behaviour.Of(B).Repeat(2, next => next.Read(A).Compute(3 * Ms));
        return On(Left.WithCores(2, 1.GHz), writer, reader);
    }
}
