using System.Text.RegularExpressions;

namespace Snab.EndToEnd.Samples;

public partial class ManualTests
{
    public static TheoryData<string> Pages =>
        [
            "README.md",
            .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}"),
        ];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Its_files_are_valid_and_its_transcripts_are_true(string page)
    {
        using var project = new Project();
        foreach (Match block in FencedBlock().Matches(File.ReadAllText(Repository.PathOf(page))))
        {
            var text = block.Groups["text"].Value;
            if (block.Groups["kind"].Value == "yaml")
            {
                File.Delete(project.PathOf(".snab.yml"));
                project
                    .With(
                        text.Contains("schema_version", StringComparison.Ordinal) ? ".snab.yml" : "Taskfile.yml",
                        text
                    )
                    .Run("origin", "validate")
                    .Is()
                    .Lacks("warning");
                continue;
            }
            foreach (var step in ("\n" + text).Split("\n$ ").Skip(1).Select(step => step.Split('\n', 2)))
                Assert.Equal(
                    step.ElementAtOrDefault(1)?.TrimEnd() ?? "",
                    project.Shell($"exec 2>&1; {step[0]}").Stdout.TrimEnd()
                );
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Its_links_lead_somewhere(string page)
    {
        var path = Repository.PathOf(page);
        var targets = LocalLink().Matches(File.ReadAllText(path)).Select(link => link.Groups[1].Value);
        Assert.DoesNotContain(targets, target => !Path.Exists(Path.Join(Path.GetDirectoryName(path), target)));
    }

    [Fact]
    public void The_manual_names_every_built_in_command_and_flag()
    {
        using var project = Project.WithSnabfile("tasks: {}");
        var (page, man) = (
            File.ReadAllText(Repository.PathOf("docs/command-line.md")),
            File.ReadAllText(Repository.PathOf("docs/snab.1"))
        );
        var terms = HelpTerm()
            .Matches(project.Run("help", "--all").Is().Stdout)
            .Select(term => term.Groups[1].Value)
            .Except(["snab", "origin"])
            .ToList();
        Assert.Contains("--keep-going", terms);
        Assert.All(terms, term => Assert.Contains($"`{term}", page, StringComparison.Ordinal));
        Assert.All(terms.Where(term => term[0] != '-'), command =>
            Assert.Contains($".B {command}\n", man, StringComparison.Ordinal)
        );
    }

    [GeneratedRegex(@"^```(?<kind>yaml|console)\n(?<text>.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex FencedBlock();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)")]
    private static partial Regex LocalLink();

    [GeneratedRegex(@"^  (?:-\w, |    (?=--))?([a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex HelpTerm();
}
