using System.IO.Enumeration;
using CsCheck;
using Snab.Core.Diagnostics;
using Snab.Core.Freshness;
using Snab.Core.Platform;

namespace Snab.Tests.Files;

public class FileRuleTests
{
    [Fact]
    public void Stars_and_question_marks_match_as_in_dotnets_own_matcher()
    {
        foreach (
            var (pattern, name) in Seeded.Take(
                Gen.Select(Seeded.Text(5, "a", "b", "*", "?"), Seeded.Text(5, "a", "b")),
                5000
            )
        )
            Assert.Equal(
                FileSystemName.MatchesSimpleExpression(pattern + "a", name + "a"),
                Glob.Matches(pattern + "a", name + "a")
            );
    }

    [Fact]
    public void Walking_finds_exactly_the_files_that_match()
    {
        using var folder = new TempFolder();
        List<string> files =
        [
            .. "x.c .h.c a/x.c a/y.h a/b/x.c a/.d/x.c b/a/z".Split(' ').Select(path => folder.Write(path, "")),
        ];
        var globs = Gen.OneOf("**", "*", "a", "[a-b]", "*.c", "*.{c,h}", ".*", "x.?", "[!x]*")
            .Array[1, 4]
            .Select(parts => string.Join('/', parts));
        var found = 0;
        foreach (var glob in Seeded.Take(globs, 500))
        {
            var set = new FileSet(folder.Root, [new FileGlob(glob, IsExclusion: false)]);
            Assert.Equal(files.Where(set.Coverage()).Order(StringComparer.Ordinal), set.Files());
            found += set.Files().Count;
        }
        Assert.InRange(found, 200, int.MaxValue);
    }

    [Theory]
    [InlineData("export A = b c # note", "b c")]
    [InlineData("A: b#c", "b#c")]
    [InlineData("B=1\nA=\"x\\n\\\"$B${B}\\$B\" # note", "x\n\"11$B")]
    [InlineData("A='$B\\n\nnext'", "$B\\n\nnext")]
    [InlineData("A=pa$sword", "pa$sword")]
    [InlineData("A=1\nA=", "")]
    public void A_dotenv_value_is_read_as_go_task_reads_it(string text, string value) =>
        Assert.Equal(value, Dotenv.Parse(new SourceFile(".env", text))["A"]);

    [Fact]
    public void Any_dotenv_text_is_read_or_refused_with_its_line()
    {
        var failures = Seeded
            .Take(Seeded.Text(10, "A", "=", "A=", " ", "\n", "'", "\"", "\\", "$", "${", "}", "#", "export "), 5000)
            .Select(text => Record.Exception(() => Dotenv.Parse(new SourceFile(".env", text))))
            .ToList();
        Assert.All(failures.OfType<Exception>(), failure =>
            Assert.Matches(@"\.env:\d+:\d+: ", Assert.IsType<SnabException>(failure).Message)
        );
        Assert.Contains(null, failures);
    }
}
