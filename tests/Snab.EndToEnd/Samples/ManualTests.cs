using System.Text.RegularExpressions;

namespace Snab.EndToEnd.Samples;

public partial class ManualTests
{
    public static TheoryData<string> Pages =>
        [
            "README.md",
            .. Directory
                .GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Repository.Root, path)),
        ];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Its_files_are_valid_and_its_transcripts_are_true(string page)
    {
        SnabBinary.RunSliceIfOrdinary();
        var manual = File.ReadAllText(Repository.PathOf(page));
        if (manual.Contains("$ snab pack", StringComparison.Ordinal))
            SnabBinary.RequireNative();
        if (manual.Contains("redis-server", StringComparison.Ordinal))
            Programs.Require("redis-server");
        using var project = new Project();
        foreach (Match block in FencedBlock().Matches(manual))
        {
            var text = block.Groups["text"].Value;
            if (block.Groups["kind"].Value == "bash")
                project.With(text.Split('\n')[0].TrimStart('#', ' '), text);
            else if (block.Groups["kind"].Value == "yaml")
                WriteTaskFile(project, text);
            else
                CheckTranscript(project, text);
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Its_links_lead_somewhere(string page)
    {
        var path = Repository.PathOf(page);
        bool Leads(Match link)
        {
            var (file, anchor) = (link.Groups["file"].Value, link.Groups["anchor"].Value);
            var target = file == "" ? path : Path.Join(Path.GetDirectoryName(path), file);
            return Path.Exists(target) && (anchor == "" || AnchorsOf(target).Contains(anchor));
        }
        Assert.Empty(
            LocalLink()
                .Matches(FencedBlock().Replace(File.ReadAllText(path), ""))
                .Where(link => !Leads(link))
                .Select(link => link.Value)
        );
    }

    [Fact]
    public void The_source_and_the_schema_name_only_pages_that_exist()
    {
        var files = Directory
            .GetFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
            .Append(Repository.PathOf("schema/snab.schema.json"));
        var pages = files
            .SelectMany(file => Regex.Matches(File.ReadAllText(file), @"docs/[\w/-]+\.md"))
            .Select(page => page.Value);
        Assert.DoesNotContain(pages, page => !File.Exists(Repository.PathOf(page)));
    }

    [Fact]
    public void No_page_of_the_guide_is_long() =>
        Assert.DoesNotContain(Directory.GetFiles(Repository.PathOf("docs/guide")), page =>
            File.ReadAllLines(page).Length > 150
        );

    [Fact]
    public void The_manual_names_every_built_in_command()
    {
        using var project = Project.WithSnabfile("tasks: {}");
        var (page, man) = (
            File.ReadAllText(Repository.PathOf("docs/reference/command-line.md")),
            File.ReadAllText(Repository.PathOf("docs/snab.1"))
        );
        var terms = HelpTerm()
            .Matches(project.Run("help", "--all").Is().Stdout)
            .Select(term => term.Groups[1].Value)
            .Except(["snab", "origin"])
            .ToList();
        Assert.Contains("audit", terms);
        Assert.All(terms, command => Assert.Contains($"`{command}", page, StringComparison.Ordinal));
        Assert.All(terms, command => Assert.Contains($".B {command}\n", man, StringComparison.Ordinal));
    }

    // As GitHub makes them.
    private static IEnumerable<string> AnchorsOf(string page) =>
        FencedBlock()
            .Replace(File.ReadAllText(page), "")
            .Split('\n')
            .Where(line => line.StartsWith('#'))
            .Select(heading =>
                Regex.Replace(heading.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-')
            );

    private static void WriteTaskFile(Project project, string text)
    {
        if (text.Split('\n')[0].Split(' ') is ["#", var path] && path.EndsWith(".yml", StringComparison.Ordinal))
        {
            project.With(path, text).Run("origin", "validate").Is();
            return;
        }
        File.Delete(project.PathOf(".snab.yml"));
        var name = text.Contains("schema_version", StringComparison.Ordinal) ? ".snab.yml" : "Taskfile.yml";
        project.With(name, text).Run("origin", "validate").Is().Lacks("warning");
    }

    // An ellipsis stands for any output. Alone it tells nothing, so then the command must succeed.
    private static void CheckTranscript(Project project, string transcript)
    {
        foreach (var step in ("\n" + transcript).Split("\n$ ").Skip(1).Select(step => step.Split('\n', 2)))
        {
            var wanted = step.ElementAtOrDefault(1)?.TrimEnd() ?? "";
            var outcome = project.Shell($"exec 2>&1; {step[0]}");
            if (wanted == "…")
                outcome.Is();
            else if (wanted.Contains('…'))
                Assert.Matches(
                    $@"(?s)\A{Regex.Escape(wanted).Replace(@"…\n", "…").Replace("…", ".*")}\z",
                    outcome.Stdout.TrimEnd()
                );
            else
                Assert.Equal(wanted, outcome.Stdout.TrimEnd());
        }
    }

    [GeneratedRegex(
        @"^```(?<kind>yaml|bash|console)\n(?<text>.*?)^```$",
        RegexOptions.Multiline | RegexOptions.Singleline
    )]
    private static partial Regex FencedBlock();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex LocalLink();

    [GeneratedRegex(@"^  ([a-z]+)", RegexOptions.Multiline)]
    private static partial Regex HelpTerm();
}
