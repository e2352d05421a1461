using System.Diagnostics;
using CsCheck;
using Snab.Core.Diagnostics;
using Snab.Core.Platform;

namespace Snab.Tests.Files;

public class DotenvExpansionTests
{
    [Fact]
    public void References_expand_as_in_bash()
    {
        const string Start = "FULL=v\nEMPTY=\n";
        var values = Seeded.Take(Words(depth: 3), 300).ToList();
        using var folder = new TempFolder();
        var script = Start + string.Concat(values.Select(value => $"(A=\"{value}\"; echo \"$A\") || echo refused\n"));
        var start = new ProcessStartInfo(Programs.Require("bash"), [folder.Write("script", "exec 2>&-\n" + script)])
        {
            RedirectStandardOutput = true,
        };
        using var bash = Process.Start(start)!;
        foreach (var value in values)
        {
            var wanted = bash.StandardOutput.ReadLine();
            Assert.Equal((value, wanted), (value, ValueOrRefusal($"{Start}A={value}")));
            Assert.Equal((value, wanted), (value, ValueOrRefusal($"{Start}A=\"{value}\"")));
        }
    }

    [Theory]
    [InlineData("A=${B%.*} ${#B} ${} ${B:1} ${B:} ${open", "${B%.*} ${#B} ${} ${B:1} ${B:} ${open")]
    [InlineData("A=${NONE:-{}", "{")]
    [InlineData("my-name.x=1\nA=${my-name.x}${my-name.x:-2}${my-other}", "11other")]
    [InlineData("B=1\nA=${B:-{\"a\": 1}} ${NONE:-{{.X}}}", "1 {{.X}}")]
    [InlineData("A=\"${NONE:-a\\}\\n}\"", "a}\n")]
    public void What_is_no_known_reference_stays_text(string text, string value) =>
        Assert.Equal(value, ValueOrRefusal(text));

    [Fact]
    public void A_required_name_is_refused_with_its_place_and_message() =>
        Assert.EndsWith(
            ".env:2:5: NONE is not set: ask Ann",
            Refusal("\nA=\"x${NONE:?ask Ann}\""),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("A=$A$A\n", 30)]
    [InlineData("A=$A$A\nB=$A\nC=$A\nD=$A\n", 22)]
    public void The_whole_files_expansion_is_limited(string lines, int times) =>
        Assert.Contains("limit of 16 MiB", Refusal("A=x\n" + Repeated(lines, times)), StringComparison.Ordinal);

    [Fact]
    public void Nesting_is_limited() =>
        Assert.Contains(
            "nested",
            Refusal("A=" + Repeated("${NONE:-", 50_000) + Repeated("}", 50_000)),
            StringComparison.Ordinal
        );

    private static Gen<string> Words(int depth)
    {
        var plain = Gen.OneOf("/x", ":", "-", "$FULL", "${FULL}", "${NONE}", "$EMPTY", @"\$");
        if (depth == 0)
            return plain;
        var reference = Gen.Select(
                Gen.OneOf("FULL", "EMPTY", "NONE"),
                Gen.OneOf("-", ":-", "+", ":+", "=", ":=", "?", ":?"),
                Words(depth - 1)
            )
            .Select(parts => $"${{{parts.Item1}{parts.Item2}{parts.Item3}}}");
        return Gen.OneOf(plain, reference).Array[0, 3].Select(parts => string.Concat(parts));
    }

    private static string ValueOrRefusal(string text)
    {
        try
        {
            return Dotenv.Parse(new SourceFile(".env", text))["A"];
        }
        catch (SnabException)
        {
            return "refused";
        }
    }

    private static string Refusal(string text) =>
        Assert.Throws<SnabException>(() => Dotenv.Parse(new SourceFile(".env", text))).Message;

    private static string Repeated(string text, int times) => string.Concat(Enumerable.Repeat(text, times));
}
