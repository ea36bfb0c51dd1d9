namespace CompDse;

/// <summary>One figure that a module recorded at the end of a run.</summary>
internal readonly record struct Scalar(string Name, string Value);

/// <summary>The scalars that one run of OMNeT++ left in a <c>.sca</c> file.</summary>
internal sealed class ScalarFile
{
    private readonly string _path;
    private readonly ILookup<string, Scalar> _byModule;

    public ScalarFile(string projectFolder, string runName)
    {
        _path = Path.Combine(projectFolder, "results", $"{runName}.sca");

        // A line is "scalar MODULE NAME VALUE". A name may hold blanks, but the names that are looked for do not.
        _byModule = File.ReadLines(_path)
            .Select(line => line.Split(' '))
            .Where(words => words is ["scalar", _, _, _, ..])
            .ToLookup(words => words[1], words => new Scalar(words[2], words[^1]));
    }

    /// <summary>The scalars of a module, in the order in which it recorded them.</summary>
    public IEnumerable<Scalar> Of(string module) => _byModule[module];

    /// <summary>The value of a module's scalar, or null if the module did not record it.</summary>
    public string? Find(string module, string name) => Of(module).FirstOrDefault(scalar => scalar.Name == name).Value;

    /// <summary>The error for a file that does not hold what the built-in templates record.</summary>
    public CompDseException Mismatch() =>
        new(
            ErrorCode.OtherProgram,
            "these results lack a scalar, or have one too many. "
                + "If you override the templates, have them record what the built-in ones do.",
            new(_path)
        );
}
