namespace CompDse.Traces;

/// <summary>
/// The parameters of a BTF file: its unit of time, the names behind the numbers of the numeric mode, and what its
/// tracer says of losses. Versions up to 2.1 list the names in tables, and later versions have a parameter for each
/// name.
/// </summary>
internal sealed class BtfHeader(Findings findings)
{
    public const long PicosecondsPerNanosecond = 1000;

    private readonly Dictionary<string, string> _entityNames = [];
    private readonly Dictionary<string, string> _typeNames = [];

    /// <summary>The table to which the lines that begin with <c>#-</c> belong, if it is one that matters.</summary>
    private Dictionary<string, string>? _openTable;

    private long? _unit;

    /// <summary>Reads a line that begins with <c>#</c>.</summary>
    public void Read(string line, Location location)
    {
        var words = line[1..].Split([' ', '\t'], 2);
        var keyword = words[0].ToLowerInvariant();
        var value = words.ElementAtOrDefault(1)?.Trim() ?? "";
        if (keyword.StartsWith('-'))
        {
            _openTable?[keyword[1..]] = value;
            return;
        }

        switch (keyword)
        {
            case "timescale":
                SetUnit(value, location);
                break;
            case "entitymapping":
                AddMapping(_entityNames, value, location);
                break;
            case "typemapping":
                AddMapping(_typeNames, value, location);
                break;
            case "entitytable":
                _openTable = _entityNames;
                break;
            case "typetable" or "entitytype":
                _openTable = _typeNames;
                break;
            case "entitytypetable":
                _openTable = null;
                break;
            case "ringoverflow" or "truncated" when value == "true":
                findings.Add(
                    ErrorCode.LostEvents,
                    location,
                    $"the tracer says '{line}'",
                    "The model has only the part of the run that the file holds. Enlarge the tracer's buffer."
                );
                break;
        }
    }

    /// <summary>The picoseconds in the file's unit of time. From the first call on, that unit is fixed.</summary>
    public long UnitAt(Location location)
    {
        if (_unit is null)
        {
            findings.Add(
                ErrorCode.RtosAssumption,
                location,
                "no #timeScale comes before the first event, so the times are read as nanoseconds",
                "If they have another unit, add a line such as '#timeScale us' at the top."
            );
        }

        return _unit ??= PicosecondsPerNanosecond;
    }

    public string EntityName(string field) => _entityNames.GetValueOrDefault(field, field);

    public string TypeName(string field, Location location)
    {
        var name = _typeNames.GetValueOrDefault(field, field);
        if (FieldText.TryDigits(name, out _))
        {
            throw new CompDseException(
                ErrorCode.TraceHeader,
                $"the type {name} has no name. Restore the file's header, or add a line such as '#typeMapping {name} T'.",
                location
            );
        }

        return name.ToUpperInvariant();
    }

    private static void AddMapping(Dictionary<string, string> names, string value, Location location)
    {
        var words = value.Split([' ', '\t'], 2, StringSplitOptions.TrimEntries);
        if (words.Length < 2)
        {
            throw new CompDseException(
                ErrorCode.TraceHeader,
                "this mapping lacks its number or its name. Write it as in '#entityMapping 0 Task_1ms'.",
                location
            );
        }

        names[words[0]] = words[1];
    }

    private void SetUnit(string symbol, Location location)
    {
        var isUnit = symbol.All(char.IsLetter);
        if (!isUnit || !UnitScale.Time.TryParse($"1{symbol.ToLowerInvariant()}", out var unit))
        {
            throw new CompDseException(
                ErrorCode.TraceHeader,
                $"'{FieldText.Excerpt(symbol)}' is no time scale. Write ps, ns, us, ms or s.",
                location
            );
        }

        // Some tools write the header twice.
        if (_unit is not null && _unit != unit)
        {
            throw new CompDseException(
                ErrorCode.TraceHeader,
                "the time scale changes here. Give one #timeScale at the top, and keep each trace in a file of its own.",
                location
            );
        }

        _unit = unit;
    }
}
