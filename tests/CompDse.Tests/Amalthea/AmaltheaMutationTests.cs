using System.Xml.Linq;
using static CompDse.Tests.AmaltheaText;

namespace CompDse.Tests;

/// <summary>
/// Damage to bytes mostly breaks the XML. These changes keep it well-formed, and so reach the conversion behind it.
/// </summary>
public sealed class AmaltheaMutationTests : IDisposable
{
    private const int Rounds = 80;

    private static readonly string[] Values =
    [
        "",
        "0",
        "-1",
        "1",
        "0.5",
        "1e-9",
        "9000000000000000000",
        "1e30",
        "x",
        "a/b?type=",
    ];

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void Changed_values_and_missing_elements_end_in_a_model_or_in_an_error_with_its_file()
    {
        var whole = $"{ModelWithMostFeatures()}";
        Read(whole);

        var random = new Random(1);
        var rounds = int.TryParse(Environment.GetEnvironmentVariable("COMPDSE_MUTATIONS"), out var more)
            ? more
            : Rounds;
        var refused = 0;
        for (var round = 0; round < rounds; round++)
        {
            var document = XDocument.Parse(whole);
            var changes = $"{Change(document, random)}, {Change(document, random)}";
            var error = Record.Exception(() => Read($"{document}"));
            Assert.True(error is null or CompDseException { File: not null }, $"Round {round}, {changes}: {error}");
            if (error is not null)
                refused++;
        }

        Assert.InRange(refused, 1, rounds - 1);
    }

    private static string Change(XDocument document, Random random)
    {
        var attributes = document.Root.Descendants().Attributes().ToList();
        var attribute = attributes[random.Next(attributes.Count)];
        var place = $"{attribute} of {attribute.Parent.Name}";
        switch (random.Next(5))
        {
            case 0:
                attribute.Parent.Remove();
                return $"without the element with {place}";
            case 1:
                attribute.Remove();
                return $"without {place}";
            case 2:
                var alike = attributes.FindAll(other => other.Name == attribute.Name);
                attribute.Value = alike[random.Next(alike.Count)].Value;
                break;
            default:
                attribute.Value = Values[random.Next(Values.Length)];
                break;
        }

        return $"'{attribute.Value}' for {place}";
    }

    private static AmaltheaText ModelWithMostFeatures()
    {
        const string Range = "lowerBound='10' upperBound='90'";
        var paths =
            $"<entries probability='3'>{Ticks(10)}{Access("x", "write")}</entries>"
            + $"<entries probability='1'>{Ticks("UniformDistribution", Range)}{Trigger("b", "<counter prescaler='2'/>")}</entries>";
        var handOver = Trigger("c") + Event("WaitEvent", "e") + Event("ClearEvent", "e");
        var jitter = $"<jitter xsi:type='am:TimeGaussDistribution'>{Time("mean", 0)}{Time("sd", 1)}</jitter>";
        var burst = Time("recurrence", 50) + Time("burstLength", 9) + Time("occurrenceMinDistance", 2);
        var rate = Time("step", 10) + "<occurrencesPerStep xsi:type='am:ContinuousValueConstant' value='2.0'/>";
        return new AmaltheaText { Structures = Ecu("ecu", Unit("Core0"), Unit("Core1")) }
            .Task(
                "a",
                "PeriodicStimulus",
                Time("recurrence", 10) + jitter,
                Item("ProbabilitySwitch", content: paths) + handOver
            )
            .Triggered(
                "b",
                Access("x", "read")
                    + Ticks("WeibullEstimatorsDistribution", $"{Range} average='30' pRemainPromille='1'")
            )
            .Triggered(
                "c",
                Ticks("BetaDistribution", $"{Range} alpha='2' beta='3'") + Event("SetEvent", "e"),
                priority: 3
            )
            .Task(
                "d",
                "PeriodicBurstStimulus",
                burst,
                Item("ChannelSend", "data='q?type=Channel' elements='2'"),
                attributes: "multipleTaskActivationLimit='2'"
            )
            .Task(
                "f",
                "VariableRateStimulus",
                rate,
                Item("ChannelReceive", "data='q?type=Channel' elements='2' lowerBound='1'")
            )
            .Periodic(
                "g",
                5,
                Ticks("Histogram", "", $"<entries {Range} occurrences='4'/>")
                    + Ticks("GaussDistribution", $"{Range} mean='20' sd='5'")
            )
            .Declare("labels", "x", "<size value='4' unit='KiB'/>")
            .Declare("channels", "q", attributes: "maxElements='8'")
            .Declare("events", "e")
            .Declare("processChains", "chain", attributes: "processes='a?type=Task b?type=Task'");
    }

    /// <summary>A model that is read must be one that can be saved and loaded again.</summary>
    private void Read(string text)
    {
        Derive(_files.Write("model.amxmi", text)).Save(_files["saved"]);
        var error = Record.Exception(() => Model.Load(_files["saved"]));
        Assert.True(error is null, $"The saved model does not load: {error}");
    }
}
