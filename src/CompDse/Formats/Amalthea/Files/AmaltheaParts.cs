namespace CompDse;

/// <summary>
/// Finds the files of a model. The parts of a split model lie in one folder, and their references name no file. A
/// folder may also hold other whole models, or another mapping for the same software, and those are no parts.
/// </summary>
internal static class AmaltheaParts
{
    /// <summary>The files of the model at a path. A file that the path names comes first.</summary>
    public static List<AmaltheaFile> Of(string path)
    {
        if (Directory.Exists(path))
            return OfFolder(path);

        var named = new Part(AmaltheaFile.Read(path));
        var siblings = ReadSiblings(named);
        List<Part> parts = [named];
        AddLinked(parts, siblings);

        // Nothing refers to the hardware of a model without a mapping, so its file is known only by what it lacks.
        if (parts.Count > 1 || !named.IsSelfContained)
        {
            AddWhile(parts, siblings, sibling => !sibling.IsSelfContained);
            AddLinked(parts, siblings);
        }

        return parts.ConvertAll(part => part.File);
    }

    public static List<string> FilesIn(string folder)
    {
        // Hidden files are left out, such as those that macOS puts beside each file of an archive.
        var options = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        return
        [
            .. Directory.EnumerateFiles(folder, $"*{AmaltheaFile.Extension}", options).Order(StringComparer.Ordinal),
        ];
    }

    private static List<AmaltheaFile> OfFolder(string folder)
    {
        List<Part> parts = [];
        foreach (var part in FilesIn(folder).Select(file => new Part(AmaltheaFile.Read(file))))
        {
            if (parts.Find(part.Repeats) is { } other)
            {
                throw new CompDseException(
                    ErrorCode.AmaltheaFile,
                    $"this folder holds more than one model, as '{other.Name}' and '{part.Name}' declare the same things. "
                        + "Name one of its files, or give each model a folder of its own.",
                    new(folder)
                );
            }

            parts.Add(part);
            CheckSize(parts);
        }

        return parts.ConvertAll(part => part.File);
    }

    private static List<Part> ReadSiblings(Part named)
    {
        var folder = Path.GetDirectoryName(named.File.Path);
        var paths = FilesIn(string.IsNullOrEmpty(folder) ? "." : folder)
            .FindAll(path => Path.GetFileName(path) != named.Name);

        // A folder of many whole models is common, and they need not be parsed to see that none refers to another.
        if (named.IsSelfContained && !paths.Exists(HasLinks))
            return [];

        List<Part> siblings = [];
        foreach (var path in paths)
        {
            var sibling = ReadSibling(path, mayBeSkipped: named.IsSelfContained && !HasLinks(path));
            if (sibling is not null && !sibling.Repeats(named))
                siblings.Add(sibling);
            CheckSize(siblings);
        }

        return siblings;
    }

    private static Part? ReadSibling(string path, bool mayBeSkipped)
    {
        try
        {
            return new(AmaltheaFile.Read(path));
        }
        catch (CompDseException error) when (mayBeSkipped || error.Problem.Code == ErrorCode.OtherFormat)
        {
            // A copy in an older schema often stays beside a model that has been migrated.
            return null;
        }
    }

    private static bool HasLinks(string path)
    {
        try
        {
            var text = AmaltheaFile.ReadText(path);
            return text.Contains($"{AmaltheaFile.Extension}#", StringComparison.Ordinal)
                || text.Contains("amlt:/#", StringComparison.Ordinal);
        }
        catch (Exception error) when (error is CompDseException or IOException or UnauthorizedAccessException)
        {
            // Nobody has asked for this file, so it must cause no error.
            return false;
        }
    }

    /// <summary>Adds the siblings that refer to the parts or that the parts refer to.</summary>
    private static void AddLinked(List<Part> parts, List<Part> siblings)
    {
        AddWhile(parts, siblings, sibling => !sibling.IsSelfContained && IsLinked(sibling));
        AddWhile(parts, siblings, IsLinked);

        bool IsLinked(Part sibling) => parts.Exists(part => part.RefersTo(sibling) || sibling.RefersTo(part));
    }

    private static void AddWhile(List<Part> parts, List<Part> siblings, Predicate<Part> belongs)
    {
        while (siblings.Find(belongs) is { } next)
        {
            parts.Add(next);
            siblings.RemoveAll(sibling => sibling == next || sibling.Repeats(next));
        }
    }

    private static void CheckSize(List<Part> parts)
    {
        if (parts.Sum(part => (long)part.File.Elements.Count) > Limits.ElementsInAnAmaltheaFile)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"the Amalthea files of this folder have more than {Limits.ElementsInAnAmaltheaFile} elements. "
                    + "Give each model a folder of its own.",
                new(parts[^1].File.Path)
            );
        }
    }

    private sealed class Part(AmaltheaFile file)
    {
        public AmaltheaFile File => file;

        public string Name => Path.GetFileName(file.Path);

        /// <summary>Whether the file has software, and no reference to another file.</summary>
        public bool IsSelfContained => HasSoftware && Links.Count == 0;

        private bool HasSoftware =>
            file.Root.One("swModel")?.Children.Any(child => child.Type is "Task" or "ISR" or "Runnable") ?? false;

        private List<AmaltheaReference> Links =>
            field ??= [.. file.Elements.SelectMany(AmaltheaReference.AllOf).Where(reference => reference.LeavesFile)];

        private AmaltheaIndex Index => field ??= new([file]);

        /// <summary>What the file declares at the top of each section, and which tasks it allocates.</summary>
        private HashSet<string> Declarations =>
            field ??= [.. file.Root.Children.SelectMany(section => section.Children).Select(KeyOf).OfType<string>()];

        public bool RefersTo(Part other) => Links.Exists(link => other.Index.TargetsOf(link).Count > 0);

        public bool Repeats(Part other) => Declarations.Overlaps(other.Declarations);

        private static string? KeyOf(AmaltheaElement element)
        {
            if (element.Role == "taskAllocation")
                return AmaltheaReference.Of(element, "task").FirstOrDefault()?.Id;

            var space = AmaltheaReference.Of(element, "namespace").FirstOrDefault()?.Id;
            return element is { Name: not "", Type: not "" } ? $"{element.Type} {space} {element.Name}" : null;
        }
    }
}
