namespace CompDse;

/// <summary>A processing unit as a core of a host.</summary>
/// <param name="Element">The processing unit, or null if the model has none and the core is assumed.</param>
/// <param name="Definition">The unit's definition, by which ticks may differ.</param>
/// <param name="Host">The name of its host.</param>
/// <param name="Hertz">Its frequency.</param>
internal sealed record AmaltheaCore(AmaltheaElement? Element, AmaltheaElement? Definition, string Host, long Hertz)
{
    /// <summary>The kind of core, or "" if all cores of the model have one definition.</summary>
    public string Kind { get; init; } = "";

    /// <summary>The core's number on its host.</summary>
    public int Number { get; init; }

    public string Name => Element?.Name ?? "core";

    /// <summary>Whether it is a GPU or another accelerator, which runs only the tasks that are meant for it.</summary>
    public bool IsAccelerator => Definition?.Text("puType") is "GPU" or "Accelerator";
}

/// <summary>
/// Reads the hardware model. Each ECU is a host, and so is a structure with processing units in no ECU.
/// </summary>
internal sealed class AmaltheaHardware
{
    private const long AssumedHertz = 1_000_000_000;
    private const string AssumedHost = "ecu";

    private readonly AmaltheaDocument _document;
    private readonly Dictionary<AmaltheaElement, string> _hostNames = [];
    private readonly AmaltheaNames _usedNames = new();

    public AmaltheaHardware(AmaltheaDocument document)
    {
        _document = document;
        var units = document
            .Sections("hwModel")
            .SelectMany(section => section.WithDescendants())
            .Where(IsUnit)
            .ToList();
        var cores = units.Count > 0 ? units.ConvertAll(ReadCore) : [AssumedCore()];
        Cores = [.. WithKinds(cores).GroupBy(core => core.Host).SelectMany(Numbered)];
        Hosts = [.. Cores.Select(core => core.Host).Distinct()];
    }

    /// <summary>The cores, by host and number.</summary>
    public List<AmaltheaCore> Cores { get; }

    public List<string> Hosts { get; }

    public List<AmaltheaCore> CoresOf(string host) => Cores.FindAll(core => core.Host == host);

    /// <summary>The cores of the processing units that an element refers to.</summary>
    public List<AmaltheaCore> CoresIn(AmaltheaElement element, string role)
    {
        var units = _document.Targets(element, role);
        return Cores.FindAll(core => units.Contains(core.Element!));
    }

    /// <summary>The first element by which an access to memory takes time, if there is one.</summary>
    public AmaltheaElement? FirstMemoryCost() =>
        _document
            .Sections("hwModel")
            .SelectMany(section => section.WithDescendants())
            .FirstOrDefault(element =>
                element.Role is "readLatency" or "writeLatency" or "accessLatency" or "dataRate"
                && element.HasValueAboveZero()
            );

    private static bool IsUnit(AmaltheaElement element) => element is { Role: "modules", Type: "ProcessingUnit" };

    /// <summary>
    /// All cores of a kind on a host have one frequency, so a definition at several makes several kinds.
    /// </summary>
    private static IEnumerable<AmaltheaCore> WithKinds(List<AmaltheaCore> cores)
    {
        if (cores.TrueForAll(core => core.Definition == cores[0].Definition))
            return cores;

        var atSeveralFrequencies = cores
            .GroupBy(core => (core.Host, core.Definition))
            .Where(alike => alike.DistinctBy(core => core.Hertz).Count() > 1)
            .Select(alike => alike.Key.Definition)
            .ToHashSet();
        return cores.Select(core => core with { Kind = KindOf(core) });

        string KindOf(AmaltheaCore core)
        {
            var name = core.Definition?.Name is { Length: > 0 } given ? given : "undefined";
            return atSeveralFrequencies.Contains(core.Definition)
                ? $"{name}@{UnitScale.Frequency.Format(core.Hertz)}"
                : name;
        }
    }

    /// <summary>Numbers the cores of a host as <see cref="DescribedProcessors"/> does.</summary>
    private List<AmaltheaCore> Numbered(IGrouping<string, AmaltheaCore> ofHost)
    {
        var inOrder = ofHost.OrderByDescending(core => core.Hertz).ThenBy(core => core.Kind, StringComparer.Ordinal);
        var cores = inOrder.Select((core, number) => core with { Number = number }).ToList();
        if (cores.Count > Limits.ProcessorsWithKinds)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"'{ofHost.Key}' has more than {Limits.ProcessorsWithKinds} processing units. "
                    + "Divide them among several ECUs.",
                cores[0].Element!.Location
            );
        }

        var names = cores.ConvertAll(core => core.Name);
        if (!names.SequenceEqual(names.OrderBy(name => name.Length).ThenBy(name => name, StringComparer.Ordinal)))
        {
            var numbers = string.Join(", ", cores.Select(core => $"{core.Number} is {core.Name}"));
            _document.Remarks.Assumed(
                $"an affinity numbers the cores of {{0}} by speed and kind: {numbers}.",
                ofHost.Key,
                cores[0].Element!.Location
            );
        }

        return cores;
    }

    private AmaltheaCore AssumedCore()
    {
        _document.Remarks.Unmodelled(
            "the hardware, as the model has no processing unit. The host {0} with one core of 1 GHz stands in for it. "
                + "If the model is split, put all its files in one folder, and name that folder.",
            AssumedHost,
            new(_document.Path)
        );
        var definition = _document
            .All("hwModel", "definitions")
            .FirstOrDefault(element => element.Type == "ProcessingUnitDefinition");
        return new(Element: null, definition, AssumedHost, AssumedHertz);
    }

    private AmaltheaCore ReadCore(AmaltheaElement unit)
    {
        var hertz = _document.Target(unit, "frequencyDomain")?.One("defaultValue")?.AsHertz() ?? 0;
        if (hertz <= 0)
        {
            _document.Remarks.Unmodelled(
                "the frequency of {0}, which the model does not give. It is taken to be 1 GHz.",
                unit
            );
            hertz = AssumedHertz;
        }

        return new(unit, _document.Target(unit, "definition"), HostOf(unit), hertz);
    }

    private string HostOf(AmaltheaElement unit)
    {
        var structure = unit.Parent!;
        while (structure.Text("structureType") != "ECU" && structure.Parent?.Role == "structures")
            structure = structure.Parent;

        // Without any ECU, the whole hardware is one host, however many structures it has.
        if (structure.Text("structureType") != "ECU")
            structure = _hostNames.Keys.FirstOrDefault(known => known.Text("structureType") != "ECU", structure);

        if (!_hostNames.TryGetValue(structure, out var name))
        {
            name = _usedNames.Claim(structure.Name == "" ? AssumedHost : structure.Name);
            _hostNames.Add(structure, name);
        }

        return name;
    }
}
