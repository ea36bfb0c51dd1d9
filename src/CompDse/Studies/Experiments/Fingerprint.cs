using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;

namespace CompDse;

/// <summary>
/// Digests that tie results to their model, and checkpoints to their experiment. Stored files hold them, so they can
/// never change.
/// </summary>
internal sealed class Fingerprint : IDisposable
{
    private static readonly ConditionalWeakTable<Workload, string> Models = [];

    private readonly IncrementalHash _sha = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    /// <summary>
    /// Of the names, the events of all modes and the traced design. How the files are laid out or end their lines plays
    /// no part.
    /// </summary>
    public static string OfModel(Workload workload) => Models.GetOrAdd(workload, static workload =>
        {
            using var digest = new Fingerprint();
            digest.Add([.. workload.Processes, "", .. workload.Endpoints, "", .. workload.Modes]);
            digest.Add(
                workload.Wiring.Select(ends => FormattableString.Invariant($"{ends.Source} {ends.Target} {ends.Via}"))
            );
            digest.Add([workload.Trace is { } trace ? DesignCode.Canonical(trace.AsTraced) : ""]);
            foreach (var events in workload.Modes.SelectMany((_, mode) => workload.EventsOf(mode).ByProcess))
                digest.Add(events);
            return digest.Finish();
        });

    /// <summary>A queueing network may differ at every point, so the first stands for all.</summary>
    public static string OfModel(Experiment experiment)
    {
        if (experiment.Base.Queueing is null)
            return OfModel(experiment.Base.Workload);

        using var digest = new Fingerprint();
        digest.Add(experiment, new int[experiment.Axes.Length]);
        return digest.Finish();
    }

    /// <summary>Of all that decides which points are evaluated and what they give.</summary>
    public static string Of(Experiment experiment)
    {
        using var digest = new Fingerprint();
        digest.Add(experiment.Base);
        foreach (var (at, axis) in experiment.Axes.Index())
        {
            digest.Add([axis.Name, .. axis.Labels]);

            // A user's function is known only by what it does. It may depend on the other axes, so both their ends are
            // tried.
            int[][] ends = axis.IsBuiltIn
                ? []
                : [new int[experiment.Axes.Length], [.. experiment.Axes.Select(other => other.Labels.Length - 1)]];
            foreach (var others in ends)
            {
                for (var value = 0; value < axis.Labels.Length; value++)
                    digest.Add(experiment, others.With(at, value));
            }
        }

        if (experiment.Columns.Any(column => column.Probe.Function is not null))
            digest.Add(experiment, [.. experiment.Axes.Select(axis => axis.Labels.Length - 1)]);
        digest.Add(experiment.Columns.Select(column => $"{column.Probe.Name} {column.Probe.Tariff}"));
        digest.Add(experiment.Plan?.Describe() ?? []);
        return digest.Finish();
    }

    public void Dispose() => _sha.Dispose();

    private string Finish() => Convert.ToHexStringLower(_sha.GetHashAndReset(), 0, 16);

    private void Add(IEnumerable<object> texts) =>
        _sha.AppendData(
            Encoding.UTF8.GetBytes(string.Concat(texts.Select(text => $"{$"{text}".Length}:{text}")) + "\n")
        );

    private void Add(Design design) => Add([OfModel(design.Workload), DesignCode.Canonical(design)]);

    private void Add(Experiment experiment, int[] choices)
    {
        try
        {
            var design = experiment.DesignAt(choices);
            Add(design);
            foreach (var column in experiment.Columns.Where(column => column.Probe.Function is not null))
                Add([Figure.Exact(column.Probe.Compute(design))]);
        }
        catch (CompDseException e)
        {
            // A sweep reports this when it gets there, and a search passes the point by.
            Add([e.Code]);
        }
    }

    private void Add(WorkloadEvent[]? events)
    {
        const int Width = 32;
        Add([events is null ? "absent" : $"{events.Length}"]);
        var bytes = new byte[Width * 1024];
        for (var from = 0; from < events?.Length; from += bytes.Length / Width)
        {
            var rest = bytes.AsSpan();
            foreach (var e in events.AsSpan(from, Math.Min(events.Length - from, bytes.Length / Width)))
            {
                foreach (
                    var number in (ReadOnlySpan<long>)
                        [((long)e.Kind << 32) | (uint)e.Subject, e.Cycles, e.Bytes, e.Time]
                )
                {
                    BinaryPrimitives.WriteInt64LittleEndian(rest, number);
                    rest = rest[sizeof(long)..];
                }
            }

            _sha.AppendData(bytes, 0, bytes.Length - rest.Length);
        }
    }
}
