namespace CompDse;

/// <summary>
/// The network file of a <c>CompDseNetwork</c> item. The build outlines the file for the source generator and copies it
/// beside the assembly, where the generated class loads it.
/// </summary>
internal static class ProjectNetwork
{
    private const string OutputKind = "network-outline";

    /// <summary>Reads and checks a network file, and writes its outline into <paramref name="folder"/>.</summary>
    public static void WriteOutline(string path, string folder)
    {
        var flowSet = FlowSet.Load(path);
        CheckFlows(flowSet, path);

        var outline = OutlineOf(flowSet, Path.GetFileName(path));
        var file = new OutputFile(NetworkOutline.FileName, text => NetworkOutlineText.Write(outline, text));
        OutputFolder.Replace(folder, OutputKind, [file]);
    }

    /// <summary>Loads the copy of a network file, which must have the names that the generated class has.</summary>
    public static FlowSet LoadCopy(Type generated, string fileName, string fingerprint)
    {
        var path = Path.Combine(GeneratedCopies.FolderOf(generated), fileName);
        if (!File.Exists(path))
        {
            throw new CompDseException(
                ErrorCode.ModelMissing,
                $"the network of '{generated.Name}' is missing. Rebuild the project, and deploy the folder 'compdse' with the assembly.",
                new(path)
            );
        }

        var flowSet = FlowSet.Load(path);
        if (OutlineOf(flowSet, fileName).Fingerprint() != fingerprint)
        {
            throw new CompDseException(
                ErrorCode.ModelOutOfStep,
                $"this is not the network from which '{generated.Name}' was generated. Rebuild the project.",
                new(path)
            );
        }

        return flowSet;
    }

    /// <summary>Refuses broken routes and flows of the same name, which loading alone does not find.</summary>
    private static void CheckFlows(FlowSet flowSet, string path)
    {
        try
        {
            _ = flowSet.Receptions;
        }
        catch (CompDseException error) when (error.Problem.Code == ErrorCode.Overload)
        {
            // An experiment may give an overloaded link a higher rate, so the loads are checked for each design point.
        }
        catch (CompDseException error)
        {
            throw error.At(new(path));
        }
    }

    private static NetworkOutline OutlineOf(FlowSet flowSet, string fileName)
    {
        var hosts = flowSet.Network.Hosts.Select(node => new OutlinedNode(node.Name, IsSwitch: false));
        var switches = flowSet.Network.Switches.Select(node => new OutlinedNode(node.Name, IsSwitch: true));
        var flows = flowSet.Flows.Select(flow => OutlineOf(flow.Spec));
        return new(fileName, [.. hosts, .. switches], [.. flows]);
    }

    private static OutlinedFlow OutlineOf(FlowSpec flow) =>
        new(
            flow.Name,
            Source: flow.Source.Name,
            ReceiverCount: flow.Routes.Length,
            Bytes: flow.Size.TotalBytes,
            Period: flow.Period.TotalPicoseconds,
            TrafficClass: flow.Class,
            Deadline: flow.Deadline?.TotalPicoseconds
        );
}
