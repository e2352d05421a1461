using CsCheck;
using Snab.Cli.Application;
using Snab.Cli.CommandTree;
using Snab.Core.Diagnostics;
using Snab.Core.Loading;
using Snab.Core.Model;

namespace Snab.Tests.CommandTree;

public class ParserPropertyTests
{
    private static readonly Bundle Bundle = new BundleLoader(null).Load(
        new SourceFile(
            Path.GetFullPath(".snab.yml"),
            """
            schema_version: '1'
            flags: [{name: name, shorthand: n, multiple: true}]
            tasks:
              db:
                aliases: [d]
                flags: [{name: all, shorthand: a, type: bool, persistent: true}]
                args: [{name: rest, multiple: true}]
                cmds: [echo]
                tasks:
                  db:
                    flags: [{name: times, type: int}, {name: wait, type: duration}]
                    args: [{name: ratio, type: float}]
                    cmds: [echo]
            """
        ),
        FileFormat.Snabfile
    );

    // Each part means something to the library, to snab or to this file.
    private static readonly Gen<string> Word = Seeded.Text(
        3,
        "-",
        "--",
        "=",
        ":",
        "@",
        "[x]",
        "/",
        " ",
        "a",
        "n",
        "5",
        "name",
        "no-",
        "all",
        "db",
        "d",
        "snab",
        "true"
    );

    [Fact]
    public void A_value_arrives_as_it_was_typed_in_every_spelling()
    {
        foreach (var value in Seeded.Take(Word, 2000))
        {
            List<string[]> spellings =
            [
                ["--name", value],
                ["--name=" + value],
                ["-n", value],
                ["-n=" + value],
                ["-vn", value],
            ];
            if (value != "" && value[0] != '=')
                spellings.AddRange(["-n" + value], ["-vn" + value]);
            foreach (var spelling in spellings)
            {
                var line = Parse([.. spelling, "d", .. spelling, "--", value]);
                line.RequireValid();
                Assert.Equal("snab db", line.Command.Path);
                Assert.Equal([value, value], line.WordsOf(Bundle.Flags[0]));
                Assert.Equal([value], line.WordsOf(line.Command.Args[0]));
            }
        }
    }

    [Fact]
    public void The_library_reads_any_line_as_the_step_before_it_did()
    {
        var word = Gen.OneOf(Word, Gen.OneOf("db", "-a", "--name", "origin", "version"));
        foreach (var words in Seeded.Take(word.Array[0, 6], 10_000))
        {
            var line = Parse(words);
            Assert.Empty(line.Result.Errors);
            Assert.Same(line.Notes.Command, line.Command);
            var dealt = line.Command.Args.SelectMany(arg => line.WordsOf(arg) ?? []);
            Assert.Equal(line.Notes.Positionals, dealt.Concat(line.ExtraWords));
            foreach (var uses in line.Notes.Flags.GroupBy(flag => flag))
                Assert.Equal(uses.Count(), line.WordsOf(uses.Key)?.Count);
        }
    }

    [Fact]
    public void Only_the_branch_in_use_is_filled_in_and_its_values_have_their_types()
    {
        var line = Parse(["-nx", "d", "db", "-a", "--times=1", "--times", "2", "--wait", "1m30s", "-.5"]);

        var group = Assert.Single(line.Root.Subcommands);
        Assert.Same(line.Command, Assert.Single(group.Subcommands));
        Assert.Equal(["x"], line.Result.GetValue<List<string>>("--name"));
        Assert.True(line.Result.GetValue<bool>("--all"));
        Assert.Equal(2, line.Result.GetValue<long>("--times"));
        Assert.Equal(TimeSpan.FromSeconds(90), line.Result.GetValue<TimeSpan>("--wait"));
        Assert.Equal(-0.5, line.Result.GetValue<double>("ratio"));
    }

    private static ParsedLine Parse(string[] words)
    {
        var root = CommandNode.RootOf(Identity.Snab, Bundle, Features.BehaviourOf(FileFormat.Snabfile));
        return new GnuWords(root, words).Parse();
    }
}
