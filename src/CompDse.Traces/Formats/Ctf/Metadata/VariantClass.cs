namespace CompDse.Traces.Ctf;

/// <summary>One of several layouts, chosen by the value of an earlier field.</summary>
internal sealed record VariantClass(FieldPath? Selector, VariantOption[] Options)
    : FieldClass(Alignment: 1, DepthAbove(Options.Select(option => option.Class)))
{
    /// <summary>Whether the field is simply absent when no option applies.</summary>
    public bool IsOptional { get; init; }

    /// <summary>The layout that a value of the selector chooses in CTF 2.</summary>
    public FieldClass? OptionWithValue(Int128 value)
    {
        foreach (var option in Options)
        {
            if (option.Ranges is null)
                continue;

            foreach (var range in option.Ranges)
            {
                if (range.Contains(value))
                    return option.Class;
            }
        }

        return null;
    }

    /// <summary>The layout that a label of the selector chooses in CTF 1.8.</summary>
    public FieldClass? OptionWithLabel(string label)
    {
        // Tracers disagree on whether a label has the underscore of its option's name.
        FieldClass? matchWithoutUnderscores = null;
        foreach (var option in Options)
        {
            if (option.Ranges is not null)
                continue;

            if (option.Name == label)
                return option.Class;
            if (option.Name.AsSpan().TrimStart('_').SequenceEqual(label.AsSpan().TrimStart('_')))
                matchWithoutUnderscores ??= option.Class;
        }

        return matchWithoutUnderscores;
    }
}

/// <summary>One of the layouts of a variant.</summary>
/// <param name="Name">In CTF 1.8, the label of the selector's values that choose this option.</param>
/// <param name="Class">The layout.</param>
/// <param name="Ranges">In CTF 2, the selector's values that choose this option.</param>
internal sealed record VariantOption(string Name, FieldClass Class, ValueRange[]? Ranges = null);
