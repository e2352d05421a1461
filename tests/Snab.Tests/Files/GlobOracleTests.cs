using Snab.Core.Diagnostics;
using Snab.Core.Freshness;

namespace Snab.Tests.Files;

/// <summary>Compares globs with bash's and find's, and <c>use_gitignore</c> with git, on random trees.</summary>
public class GlobOracleTests
{
    private const string NotUtf8 = "\uDCE9";

    private static readonly string[] FolderNames = ["a", "b", "ab", ".d", "1", "é", "a b"];

    private static readonly string[] FileNames =
    [
        .. @"a b c z A 1 2 3 01 02 a1 b2 a.c b.c a.h .a .a.c - ] a] ! #a !a ^ a,b a\ é é.c 😀 *x".Split(' '),
        "a b",
        "a ",
        NotUtf8,
        $"a{NotUtf8}.c",
    ];

    private static readonly string[] Atoms =
    [
        .. "* * * * * ? ? a a b c 1 . .c é - ] ! [ab] [!a] [^a] [a-c] [c-a] []] [!]] []-a] [a-] [.] [é] [!é]".Split(
            ' '
        ),
        .. @"[[:digit:]] [[:alpha:]] [![:alnum:]] [[:upper:][:punct:]] [[:lower:]1] [[:space:]] [a\]] \* \a \\ \.".Split(
            ' '
        ),
        @"\ ",
    ];

    private static readonly string[] ShellAtoms =
    [
        .. Atoms,
        .. @"{a,b} {a,b}* {,a}b {a,{b,c}} {*.c,?} {1..3} {3..1} {01..3} {a..c} {1..3..2} {a} {1..} {a\,b,c} {a/*,b} [[=a=]b] [[.a.]-c]".Split(
            ' '
        ),
    ];

    private static readonly string[] GitAtoms =
    [
        .. Atoms,
        .. @"[ \ # \# \! [a/b] [[:nope:]] [[:a] {a,b}".Split(' '),
        " ",
        NotUtf8,
    ];

    public static TheoryData<int> Seeds => RandomChoices.Seeds(3);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_glob_finds_what_bash_finds(int seed)
    {
        var random = new Random(seed);
        using var tree = new RandomTree(random, FolderNames, FileNames, 200);
        var globs = Enumerable
            .Range(0, 600)
            .Select(_ => RandomGlob(random, ShellAtoms))
            .Where(glob => !glob.Split('/').Any(part => part.Replace(@"\.", ".") is "." or ".."))
            .ToList();
        var script = globs.Select(glob => $"for f in {glob}; do test -f \"$f\" && printf '%s\\0' \"$f\"; done; echo");
        var answers = tree.Bash($"shopt -s globstar nullglob\n{string.Join('\n', script)}").Split('\n');

        foreach (var (glob, answer) in globs.Zip(answers))
        {
            var set = new FileSet(tree.Root, [new FileGlob(glob, IsExclusion: false)]);
            var covers = set.Coverage();
            AssertSame(glob, RandomTree.PathsIn(answer), tree.Relative(set.Files()));
            AssertSame(glob, RandomTree.PathsIn(answer), [.. tree.Files.Where(file => covers($"{tree.Root}/{file}"))]);
        }
        Assert.InRange(answers.Count(answer => answer != ""), 100, 600);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Through_links_a_Taskfile_finds_what_find_does(int seed)
    {
        var random = new Random(seed);
        using var tree = new RandomTree(random, FolderNames, FileNames, 40);
        string[] targets = [.. tree.Folders, .. tree.Files.Take(5), "nowhere"];
        for (var i = 0; i < 4; i++)
            tree.Bash(
                $"ln -s {RandomTree.Quoted($"{tree.Root}/{random.Pick(targets)}", $"{random.Pick([.. tree.Folders])}/link{i}")}"
            );
        List<FileGlob> everything = [new("**/*", IsExclusion: false)];

        // find reports each loop as an error, and goes on.
        var followed = tree.Bash(@"find -L . ! -type d -printf '%P\0' 2>/dev/null; true");
        var shells = tree.Bash(@"find . -name '.?*' -prune -o ! -xtype d -printf '%P\0'");
        AssertSame(
            "Taskfile",
            RandomTree.PathsIn(followed),
            tree.Relative(new FileSet(tree.Root, everything) { GlobsAsGoTask = true }.Files())
        );
        AssertSame("Snabfile", RandomTree.PathsIn(shells), tree.Relative(new FileSet(tree.Root, everything).Files()));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Gitignore_leaves_out_what_git_does(int seed)
    {
        Programs.Require("git");
        var random = new Random(seed);
        using var tree = new RandomTree(random, FolderNames, FileNames, 200);
        tree.Bash("git init -q 2>/dev/null");
        var telling = 0;
        for (var round = 0; round < 60; round++)
        {
            var files = ".gitignore a/.gitignore a/b/.gitignore"
                .Split(' ')
                .Select(file => $"printf %s {RandomTree.Quoted(RandomGitignore(random))} > {file}");
            var writing = $"mkdir -p a/b; {string.Join('\n', files)}";
            var paths = RandomTree.Quoted(tree.Files.Select(file => "./" + file));
            var answer = tree.Bash($"{writing}\nprintf '%s\\0' {paths} | git check-ignore -z --stdin; test $? -le 1");

            var ours = new Gitignore(tree.Root);
            var ignored = tree.Files.Where(file => ours.Ignores($"{tree.Root}/{file}")).ToList();
            AssertSame(writing, RandomTree.PathsIn(answer).ConvertAll(path => path[2..]), ignored);
            telling += ignored.Count > 0 && ignored.Count < tree.Files.Count ? 1 : 0;
        }
        Assert.InRange(telling, 20, 60);
    }

    [Fact]
    public void Folders_that_all_link_to_each_other_are_walked_to_an_end()
    {
        using var tree = new RandomTree(new Random(1), ["a"], ["x"], 1);
        tree.Bash(
            "for i in {1..14}; do mkdir d$i; touch d$i/f; for j in {1..14}; do ln -s ../d$j d$i/to$j; done; done"
        );
        var found = tree.Relative(
            new FileSet(tree.Root, [new FileGlob("**/f", false)]) { GlobsAsGoTask = true }.Files()
        );
        Assert.Equal(14, found.Count(path => path.Count('/') == 1));
        Assert.InRange(found.Count, 15, 1000);
    }

    [Theory]
    [InlineData("{1..10001}")]
    [InlineData("{-9223372036854775808..9223372036854775807}")]
    [InlineData("{0..9}{0..9}{0..9}{0..9}{a,b}")]
    public void Too_many_alternatives_are_refused_and_not_cut_short(string glob) =>
        Assert.Contains("limit of 10,000", Assert.Throws<SnabException>(() => Braces.Expand(glob)).Message);

    private static string RandomGlob(Random random, string[] atoms)
    {
        string Part()
        {
            var text = string.Concat(random.GetItems(atoms, random.Next(1, 3)));
            return random.Next(5) == 0 ? "**" : text;
        }

        return string.Join('/', Enumerable.Range(0, random.Next(1, 4)).Select(_ => Part()));
    }

    private static string RandomGitignore(Random random)
    {
        string Line() =>
            random.Pick(["", "", "", "!", "/", "!/"])
            + RandomGlob(random, GitAtoms)
            + random.Pick(["", "", "", "", "/", "  ", "//"])
            + random.Pick(["\n", "\n", "\r\n", "\n\n", "\n# \uDCCB\uDCEE\uDCE3\uDCE8\n"]);

        return random.Pick(["", "", "\uFEFF"])
            + string.Concat(Enumerable.Range(0, random.Next(1, 5)).Select(_ => Line()));
    }

    private static void AssertSame(string pattern, List<string> expected, List<string> actual) =>
        Assert.True(
            expected.SequenceEqual(actual),
            $"{pattern}\nmissed: {RandomTree.Quoted(expected.Except(actual))}\nextra: {RandomTree.Quoted(actual.Except(expected))}"
        );
}
