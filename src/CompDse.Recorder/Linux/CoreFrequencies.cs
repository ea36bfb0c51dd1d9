namespace CompDse.Recorder;

/// <summary>
/// Reads each core's nominal frequency, since the present one differs from run to run. The cores of a hybrid processor
/// differ.
/// </summary>
internal static class CoreFrequencies
{
    /// <param name="root">The folder that holds <c>sys</c> and <c>proc</c>.</param>
    /// <param name="cores">The numbers of the cores.</param>
    /// <returns>Hertz for each core whose frequency is known.</returns>
    public static Dictionary<int, long> Read(string root, IEnumerable<int> cores)
    {
        var frequencies = new Dictionary<int, long>();
        var hertzOfAllCores = FromProcessorInfo(root);
        foreach (var core in cores)
        {
            if ((FromDriver(root, core) ?? hertzOfAllCores) is { } hertz)
                frequencies[core] = hertz;
        }

        return frequencies;
    }

    private static long? FromDriver(string root, int core)
    {
        var folder = Path.Combine(root, $"sys/devices/system/cpu/cpu{core}/cpufreq");
        var kilohertz = KernelFile.Number($"{folder}/base_frequency")
            ?? KernelFile.Number($"{folder}/cpuinfo_max_freq");
        return 1000 * kilohertz;
    }

    // A virtual machine has no frequency driver, and gives one figure for all its cores.
    private static long? FromProcessorInfo(string root)
    {
        var text = KernelFile.Entry(Path.Combine(root, "proc/cpuinfo"), "cpu MHz");
        if (!Numeral.TryNumber(text ?? "", out var megahertz) || megahertz < 1)
            return null;
        return (long)(megahertz * 1_000_000);
    }
}
