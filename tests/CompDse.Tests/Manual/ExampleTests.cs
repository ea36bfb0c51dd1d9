using System.Text.RegularExpressions;

namespace CompDse.Tests;

public class ExampleTests
{
    // What the examples take for granted.
    private const string Surroundings = """
        public class Surroundings
        {
            public static Network network = null!;
            public static Traffic traffic = null!;
            public static Node pedal = null!, left = null!, right = null!, camera = null!, front = null!, rear = null!, display = null!, back = null!;
            public static Node one = null!, two = null!;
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
        var compiled = Compiler.Compile(
            $"""
            using System; using System.Collections.Generic; using System.Linq; using CompDse; using Xunit; using Machine = Line;
            {Surroundings}
            {string.Concat(
                blocks.Select(
                    (block, at) =>
                        $"class Example{at} : Surroundings {{ {(Declares(block) ? block : $"void Run() {{ {block} }}")} }}"
                )
            )}
            """
        );
        Assert.NotNull(compiled.GetType($"Example{blocks.Count - 1}"));
    }

    private static bool Declares(string block) => Regex.IsMatch(block, @"\A(\[|static |sealed |public )");
}
