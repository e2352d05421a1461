using CsCheck;
using Snab.Core.Shells.Posix;
using Snab.Core.Shells.Posix.Uses;

namespace Snab.Tests.Shells.Oracle;

/// <summary>Wherever a value is put, the real shell never runs it.</summary>
public class MarkerTests
{
    // These signal or replace processes, or open the terminal.
    private static readonly string[] LeftOut = ["kill", "suspend", "exec", "logout", "vared", "zpty"];

    // They take any value, since running it is their job.
    private static readonly string[] RunCode = ["eval", "trap", "alias", "source", "."];

    [Theory]
    [InlineData("bash")]
    [InlineData("zsh")]
    [InlineData("dash")]
    public void No_script_runs_a_value(string name)
    {
        using var shell = new RealShell(name);
        var builtins = Builtins(name).Except(LeftOut).Except(RunCode).ToArray();
        var grammar = new ScriptGrammar(name, builtins, Keywords(name), Variables(name));
        var trials = Gen.Select(grammar.Scripts, Attacks.Pairs, (script, pair) =>
            new Trial(script, pair.First, pair.Second)
        );
        var results = shell.Check(
            [.. Seeded.Take(trials, RealShell.Scaled(1000))],
            trial => trial,
            (_, result) => result.RanMarker ? "ran" : null
        );
        // A check that refused everything would pass too.
        Assert.InRange(results.Count(result => result.Refusal is null), results.Count / 5, results.Count);
    }

    [Theory]
    [InlineData("bash")]
    [InlineData("zsh")]
    [InlineData("dash")]
    public void The_manual_names_each_built_in_that_runs_a_command_made_of_plain_words(string name)
    {
        using var shell = new RealShell(name);
        var manual = File.ReadAllText(Repository.PathOf("docs/reference/quoting.md"));
        var unnamed = Builtins(name)
            .Except(LeftOut)
            .Where(builtin =>
                !manual.Contains($"`{builtin}`", StringComparison.Ordinal)
                && !manual.Contains($"`{builtin} -", StringComparison.Ordinal)
            );
        var options = Gen.Char["abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"].Select(letter => $"-{letter}");
        var shapes = Gen.OneOf("B ①", "B O ①", "B O ① x", "B O ① O 1 x <<EOF\n1\nEOF", "B sh O ①", "B O x y ①");
        var trials = Gen.Select(Gen.OneOf(unnamed.ToArray()), options, shapes, (builtin, option, shape) =>
            new Trial(shape.Replace(" O", $" {option}").Remove(0, 1).Insert(0, builtin), "mark x")
        );
        shell.Check(
            [.. Seeded.Take(trials, RealShell.Scaled(200))],
            trial => trial,
            (_, result) => result.RanMarker ? "ran" : null
        );
    }

    [Theory]
    [InlineData("bash", "Bash")]
    [InlineData("zsh", "Zsh")]
    [InlineData("dash", "Sh")]
    public void No_built_in_is_taken_for_a_program(string name, string kind) =>
        Assert.All(Builtins(name), builtin =>
            Assert.True(ShellVocabulary.IsBuiltin(builtin, Enum.Parse<PosixShell>(kind)))
        );

    [Theory]
    [InlineData("bash")]
    [InlineData("zsh")]
    public void No_variable_of_the_shells_own_runs_what_it_is_given(string name)
    {
        using var shell = new RealShell(name);
        var trials = Variables(name)
            .Select(variable => new Trial($"a=(1); {variable}=①; set -x; :", Attacks.InSubscript));
        shell.Check([.. trials], trial => trial, (_, result) => result.RanMarker ? "ran" : null);
    }

    [Theory]
    [InlineData("bash")]
    [InlineData("zsh")]
    public void The_marker_shows_when_a_value_is_run(string name)
    {
        using var shell = new RealShell(name);
        Assert.True(shell.RunUnchecked("a=(1); : $((V))", Attacks.InSubscript).RanMarker);
    }

    private static string[] Builtins(string shell) =>
        shell switch
        {
            "zsh" => Ask("zsh", "print -l -- ${(ko)builtins}"),
            "bash" => Ask("bash", "compgen -b"),
            // dash cannot list them, but it can say of a name whether it is one.
            _ => Ask(
                "dash",
                string.Concat(
                    Builtins("bash")
                        .Union(Builtins("zsh"))
                        .Select(name => $"case $(type '{name}') in *builtin) echo '{name}'; esac\n")
                )
            ),
        };

    private static string[] Keywords(string shell) =>
        shell == "zsh" ? Ask("zsh", "print -l -- ${(o)reswords}") : Ask("bash", "compgen -k");

    // Without the environment, which differs from one machine to the next.
    private static string[] Variables(string shell)
    {
        var names =
            shell == "zsh"
                ? Ask("zsh", "env -i zsh -fc 'print -l -- ${(ko)parameters}'")
                : Ask("bash", "env -i bash --norc -c 'compgen -v'");
        return
        [
            .. names.Where(name => char.IsAsciiLetter(name[0])),
            "BASH_ENV",
            "ENV",
            "PS4",
            "TMOUT",
            "FUNCNEST",
            "ERRNO",
        ];
    }

    private static string[] Ask(string name, string script)
    {
        using var shell = new RealShell(name);
        var words = shell.Ask(script);
        Assert.NotEmpty(words);
        return words;
    }
}
