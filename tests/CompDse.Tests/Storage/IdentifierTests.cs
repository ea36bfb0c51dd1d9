namespace CompDse.Tests;

public class IdentifierTests
{
    // The names are short words over the characters that the rules treat specially, where a collision would hide.
    private static readonly string[] Names =
    [
        .. Words(["a", "A", "_", "-", "@", "1", "to", "on", "To", "x", " "], 4).Concat(AwkwardNames.All).Distinct(),
    ];

    [Theory]
    [InlineData("overlay", "Overlay")]
    [InlineData("p007", "P007")]
    [InlineData("motion_control", "MotionControl")]
    [InlineData("redis-server", "Redis_Server")]
    [InlineData("tNetTask", "_tNetTask")]
    [InlineData("to_string", "_to_string")]
    [InlineData("logger@main", "Logger_on_Main")]
    [InlineData("10.0.0.9:41007", "Ip10_0_0_9_port41007")]
    [InlineData("10.0.0.0/24", "Net10_0_0_0_mask24")]
    [InlineData("kworker/0:1", "Kworker01_x5edde2fc")]
    public void Identifiers_are_the_documented_ones(string name, string identifier) =>
        Assert.Equal(identifier, Identifier.Of(name));

    [Fact]
    public void Different_names_give_different_valid_identifiers()
    {
        var identifiers = Names.Select(Identifier.Of).ToList();
        Assert.Equal(Names.Length, identifiers.Distinct().Count());
        Assert.All(identifiers, identifier =>
            Assert.Matches(@"\A(_[A-Za-z0-9]|[A-Z])[A-Za-z0-9_]{0,100}\z", identifier)
        );
    }

    [Theory]
    [InlineData("topics", "_topics")]
    [InlineData("/front/point_cloud", "Front_PointCloud_")]
    [InlineData("front-point_cloud", "Front_PointCloud")]
    [InlineData("/ns/node_2:/topic", "Ns_Node2_Topic_x[0-9a-f]{8}")]
    [InlineData(
        "behaviour_planner-perception-object_recognition-tracking-near_objects",
        "BehaviourPlanner_Perception_ObjectRecognition_Tracking_NearObjects"
    )]
    public void Paths_and_long_names_of_topics_stay_readable(string name, string pattern) =>
        Assert.Matches($@"\A{pattern}\z", Identifier.OfMember("Topics", name));

    [Fact]
    public void Different_names_of_topics_give_different_valid_identifiers()
    {
        var names = Words(["a", "A", "_", "-", "/", ":", "1", "topics"], 4).Union(AwkwardNames.All).ToList();
        var identifiers = names.ConvertAll(name => Identifier.OfMember("Topics", name));
        Assert.Equal(names.Count, identifiers.Distinct().Count());
        Assert.All(identifiers, identifier =>
            Assert.Matches(@"\A(_[A-Za-z0-9]|[A-Z])[A-Za-z0-9_]{0,220}\z", identifier)
        );
    }

    [Fact]
    public void Different_channels_give_different_identifiers()
    {
        var names = Words(["a", "_to", "_a", "To", "A", "-"], 3).ToList();
        var identifiers = names.SelectMany(source => names.Select(target => Identifier.OfChannel(source, target)));
        Assert.Equal(names.Count * names.Count, identifiers.Distinct().Count());
    }

    [Fact]
    public void File_names_are_plain_and_differ_in_more_than_case()
    {
        var files = Names.Select(Identifier.OfFile).ToList();
        Assert.Equal(Names.Length, files.Distinct(StringComparer.OrdinalIgnoreCase).Count());
        Assert.All(files, file => Assert.Matches(@"\A[a-z0-9][a-z0-9_+-]{0,63}\z", file));
    }

    /// <summary>All words that are made of one to <paramref name="maxParts"/> parts.</summary>
    private static IEnumerable<string> Words(string[] parts, int maxParts)
    {
        if (maxParts == 0)
            return [];

        var longerWords = Words(parts, maxParts - 1).SelectMany(word => parts.Select(part => word + part));
        return parts.Concat(longerWords).Distinct();
    }
}
