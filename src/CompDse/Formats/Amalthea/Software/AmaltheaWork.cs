namespace CompDse;

/// <summary>Turns ticks and the needs of an execution into the cycles on each kind of core.</summary>
internal sealed class AmaltheaWork(AmaltheaDocument document, AmaltheaHardware hardware)
{
    private const string Instructions = "Instructions";

    private readonly List<AmaltheaCore> _kinds = [.. hardware.Cores.DistinctBy(core => core.Kind)];

    /// <summary>A runnable may be called many times, and the table of a distribution is costly.</summary>
    private readonly Dictionary<(AmaltheaElement Value, double Factor), Sampler> _samplers = [];

    /// <summary>The computations of an item, of which the needs of an execution may give several.</summary>
    /// <param name="item">The ticks or the needs.</param>
    /// <param name="allocated">The cores to which the item's process is allocated, if it is.</param>
    public IEnumerable<Work> Of(AmaltheaElement item, List<AmaltheaCore> allocated)
    {
        if (item.Type == "Ticks")
            return OfTicks(item, allocated);

        // Up to version 0.9.2, the needs are defaults that an entry for a definition may replace.
        var needs = item.All("needs")
            .Concat(item.All("default"))
            .Concat(item.All("extended").SelectMany(entry => entry.All("value")));
        return needs.Select(KeyOf).Distinct().SelectMany(key => OfNeed(item, key, allocated));
    }

    private static string KeyOf(AmaltheaElement need) =>
        need.Text("key") is { } key && !key.Contains('?')
            ? key
            : AmaltheaReference.Of(need, "key").FirstOrDefault()?.Path[^1] ?? "";

    private IEnumerable<Work> OfTicks(AmaltheaElement ticks, List<AmaltheaCore> allocated)
    {
        if (ticks.One("default") is null && ticks.One("extended") is null)
        {
            document.Remarks.Unmodelled("the ticks without a value in {0}. They count as none.", ticks);
            return [];
        }

        return [ByKind(ticks, allocated, CyclesOn)];

        Sampler? CyclesOn(AmaltheaCore core, bool takesDefault)
        {
            var value = EntryFor(core, ticks)?.One("value") ?? (takesDefault ? ticks.One("default") : null);
            return value is null ? null : SamplerOf(value, factor: 1);
        }
    }

    /// <summary>A processing unit meets a need at the rate of its feature in the category of that name.</summary>
    private IEnumerable<Work> OfNeed(AmaltheaElement item, string key, List<AmaltheaCore> allocated)
    {
        if (key != Instructions && !_kinds.Exists(core => RateOf(key, core) is not null))
        {
            document.Remarks.Unmodelled(
                $"the need for '{key}' of {{0}}, for which no processing unit has a feature. It takes no time.",
                item
            );
            return [];
        }

        return [ByKind(item, allocated, CyclesOn)];

        Sampler? CyclesOn(AmaltheaCore core, bool takesDefault)
        {
            var forCore = EntryFor(core, item)?.All("value") ?? [];
            var defaults = takesDefault ? item.All("needs").Concat(item.All("default")) : [];
            if (forCore.Concat(defaults).FirstOrDefault(need => KeyOf(need) == key)?.One("value") is not { } value)
                return null;

            var rate = RateOf(key, core);
            if (rate is null)
            {
                document.Remarks.Unmodelled(
                    $"how many '{key}' a cycle of {{0}} does, which no feature says. It does one.",
                    core.Name,
                    item.Location
                );
            }

            return SamplerOf(value, factor: 1 / (rate ?? 1));
        }
    }

    private double? RateOf(string category, AmaltheaCore core)
    {
        var features = core.Definition is null ? [] : document.Targets(core.Definition, "features");
        var rate = features.Find(feature => feature.Parent!.Name == category)?.Number("value");
        return rate > 0 ? (double)rate : null;
    }

    private AmaltheaElement? EntryFor(AmaltheaCore core, AmaltheaElement item) =>
        item.All("extended").FirstOrDefault(entry => document.Target(entry, "key") == core.Definition);

    private Work ByKind(AmaltheaElement item, List<AmaltheaCore> allocated, Func<AmaltheaCore, bool, Sampler?> cyclesOn)
    {
        var work = new Work(onAnyCore: null);
        foreach (var core in _kinds)
        {
            // A default is meant for ordinary cores, so it must not offer a task to a GPU.
            var takesDefault =
                !core.IsAccelerator
                || _kinds.TrueForAll(other => other.IsAccelerator)
                || allocated.Exists(own => own.Kind == core.Kind);
            if (cyclesOn(core, takesDefault) is { } cycles)
                work = core.Kind == "" ? new(cycles) : work.On(core.Kind, new Work(cycles));
        }

        var candidates = allocated.Count > 0 ? allocated : _kinds;
        if (candidates.TrueForAll(core => work.SamplerOn(core.Kind) is null))
        {
            throw item.Error(
                $"'{item.OwnerName}' has no value for the definition of "
                    + $"{Wording.QuotedNames(candidates.ConvertAll(core => core.Name))}, "
                    + "where it is to run. Give it a default, or allocate its task to another processing unit."
            );
        }

        return work;
    }

    private Sampler SamplerOf(AmaltheaElement value, double factor)
    {
        if (_samplers.TryGetValue((value, factor), out var known))
            return known;

        if (value.WithDescendants().Exists(element => element.Type == "WeibullParameters"))
        {
            document.Remarks.Assumed(
                "the Weibull parameters of {0} are not used. Values are drawn evenly between the bounds.",
                value
            );
        }

        var sampler = value.Location.LocateErrors(() => AmaltheaDeviationReader.Read(value).ToSampler(factor));
        _samplers.Add((value, factor), sampler);
        return sampler;
    }
}
