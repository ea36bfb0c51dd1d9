namespace CompDse;

/// <summary>
/// The power that hosts and cores draw. <c>of</c> and <c>at</c> work as in <see cref="Prices"/>. Every method returns a
/// new list.
/// </summary>
public sealed class PowerDraw
{
    private readonly Tariff _tariff;

    private PowerDraw(Tariff tariff) => _tariff = tariff;

    /// <summary>The list in which nothing draws power.</summary>
    public static PowerDraw Empty { get; } = new(new Tariff("power", entries: []));

    /// <summary>
    /// The energy that the hosts and their cores draw up to the makespan. A host counts only if it has a process in
    /// some mode.
    /// </summary>
    public Measure<Energy> Energy => new(new Probe(MeasureKind.Energy) { Tariff = _tariff });

    /// <summary>What a host draws all the time, without its cores.</summary>
    public PowerDraw PerHost(Power power, Host? of = null) => new(_tariff.With(TariffPart.Host, power.Watts, of));

    /// <summary>What one core draws while it is idle, and while it runs a process.</summary>
    public PowerDraw PerCore(Power idle, Power busy, Host? of = null, Frequency? at = null)
    {
        var withIdle = _tariff.With(TariffPart.Core, idle.Watts, of, at?.Hertz);
        return new(withIdle.With(TariffPart.BusyCore, busy.Watts, of, at?.Hertz));
    }
}
