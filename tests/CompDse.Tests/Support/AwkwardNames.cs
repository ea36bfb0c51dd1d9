namespace CompDse.Tests;

/// <summary>
/// Names that are keywords, syntax or commands in some language that CompDse writes, or that nearly collide.
/// </summary>
internal static class AwkwardNames
{
    public static readonly string[] All =
    [
        "class",
        "Class",
        "network",
        "int",
        "a b",
        "a_b",
        "a-b",
        "ab",
        "say \"hi\"",
        @"back\slash",
        "two\nlines",
        "$(shell touch pwned)",
        "${x=1..3 ! y}",
        "</summary>",
        "../up",
        "=1+1",
        "# no",
        "a,b",
        "*/",
        "größe",
        "制御",
        "😀",
        "7up",
        "con",
        "to_string",
        "processes",
        "{{ x }}",
        new('x', 300),
        "</script><script>console.log(1)</script>",
        "`touch pwned`",
        "@sum(1)",
        "it's; 100%",
        "namespace",
        "submodules",
    ];
}
