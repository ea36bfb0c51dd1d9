namespace CompDse;

/// <summary>
/// What hosts, cores and switches cost, in any one currency. A price given without <c>of</c> is the default for every
/// host or switch. For a speed between two speeds that have a price, the price is interpolated. For any other speed,
/// the price given without <c>at</c> holds. Every method returns a new list.
/// </summary>
public sealed class Prices
{
    private readonly Tariff _tariff;

    private Prices(Tariff tariff) => _tariff = tariff;

    /// <summary>The list in which everything is free.</summary>
    public static Prices Empty { get; } = new(new Tariff("price", entries: []));

    /// <summary>
    /// The price of a design: its switches, and each host that has a process in some mode, with its cores.
    /// </summary>
    public Measure<double> Total => new(new Probe(MeasureKind.Cost) { Tariff = _tariff });

    /// <summary>The price of a host, without its cores.</summary>
    public Prices PerHost(double price, Host? of = null) => new(_tariff.With(TariffPart.Host, price, of));

    /// <summary>The price of one core.</summary>
    public Prices PerCore(double price, Host? of = null, Frequency? at = null) =>
        new(_tariff.With(TariffPart.Core, price, of, at?.Hertz));

    /// <summary>The price of a switch.</summary>
    public Prices PerSwitch(double price, Switch? of = null, DataRate? at = null) =>
        new(_tariff.With(TariffPart.Switch, price, of, at?.BitsPerSecond));
}
