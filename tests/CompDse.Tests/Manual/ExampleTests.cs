using System.Text.RegularExpressions;

namespace CompDse.Tests;

public class ExampleTests
{
    // This class declares the names that the examples take for granted.
    private const string Surroundings = """
        public class Surroundings
        {
            public static Network network = null!;
            public static Traffic traffic = null!;
            public static Node pedal = null!, left = null!, right = null!, camera = null!, front = null!;
            public static Node rear = null!, display = null!, back = null!, one = null!, two = null!;
            public static (Arrival, Duration?)[] measured = [];
            public static QueueingNetwork Shop(int servers) => null!;
        }
        """;

    public static TheoryData<string> PagesWithCode =>
        [.. Pages.All.Where(page => Pages.Code(page, "csharp").Count > 0)];

    [Theory]
    [MemberData(nameof(PagesWithCode))]
    public void The_code_of_a_page_compiles(string page)
    {
        var blocks = Pages.Code(page, "csharp");
        var classes = string.Concat(blocks.Select(WrapInClass));
        var compiled = Compiler.Compile(
            $"""
            using System; using System.Collections.Generic; using System.Linq;
            using CompDse; using WorstCaseSample; using Xunit; using Machine = Line;
            {Surroundings}
            {classes}
            """
        );
        Assert.NotNull(compiled.GetType($"Example{blocks.Count - 1}"));
    }

    /// <summary>A block has either members or statements. Statements need a method around them.</summary>
    private static string WrapInClass(string block, int index)
    {
        var declaresMembers = Regex.IsMatch(block, @"\A(\[|static |sealed |public )");
        var members = declaresMembers ? block : $"void Run() {{ {block} }}";
        return $"class Example{index} : Surroundings {{ {members} }}";
    }
}
