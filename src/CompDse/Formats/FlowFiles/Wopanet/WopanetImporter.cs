namespace CompDse;

/// <summary>Imports a network with flows from the XML of WOPANet.</summary>
internal sealed class WopanetImporter : FlowSetImporter
{
    public override FileFormat Format { get; } =
        FileFormat.Readable("a network with flows in WOPANet's XML", "Give it to 'compdse wctt'.", head =>
            head.HasXmlRoot(WopanetSchema.Root)
        );

    public override string ShortName => "WOPANet's XML";

    public override FlowSet Parse(string text, string path) => WopanetReader.Read(ElementFile.Parse(text, path));
}
