namespace CompDse;

/// <summary>
/// What a figure of a <see cref="Tariff"/> is for. These names are part of checkpoints' fingerprints, so they cannot
/// change.
/// </summary>
internal enum TariffPart
{
    /// <summary>A host without its cores.</summary>
    Host,

    /// <summary>The price of a core, or its power while it is idle.</summary>
    Core,

    /// <summary>The power of a core while it runs a process.</summary>
    BusyCore,
    Switch,
}
