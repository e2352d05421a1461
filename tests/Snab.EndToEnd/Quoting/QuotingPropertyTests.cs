using System.Text.Json.Nodes;
using CsCheck;

namespace Snab.EndToEnd.Quoting;

/// <summary>Random values in randomly nested places, against the real shells.</summary>
public class QuotingPropertyTests
{
    private static readonly Gen<string> Values = Seeded.Text(
        6,
        [
            "'",
            "\"",
            "\n",
            " ",
            "\\",
            "$",
            "`",
            "*",
            "~",
            "#",
            ";",
            "&",
            "-n",
            "é",
            "😀",
            "’",
            "{{ 1 }}",
            "$(touch pwned)",
            "`touch pwned`",
            "\nEOF\ntouch pwned\n",
            "'; touch pwned; '",
            "\"; touch pwned; \"",
            "a[$(touch pwned)]",
            "${x}",
            "%s",
            "!",
            ")",
            "}",
        ]
    );

    // Each is a word that holds the value W, with the text that the shell must add around it.
    private static readonly Shape[] PosixLeaves =
    [
        new("{{ V }}"),
        new("a{{ V }}b", "a", "b"),
        new("\"a {{ V }} b\"", "a ", " b"),
        new("'a {{ V }} \"b'", "a ", " \"b"),
        new("\"${{ V }}\"", "$"),
        new("\"\\\\{{ V }}\"", "\\"),
        new("'$'{{ V }}#", "$", "#"),
        new("\"${unset:-{{ V }}}\""),
        new("${unset:-\"x {{ V }}\"}", "x "),
        new("\"it's {{ V }}\"", "it's "),
        new("\"`printf %s {{ V }}.`\"", "", "."),
    ];

    private static readonly Shape[] PosixWrappers =
    [
        new("\"$(printf %s W.)\"", "", "."),
        new("\"$(x=W; printf %s \"$x\".)\"", "", "."),
        new("\"$(case a in a) printf %s W.;; esac)\"", "", "."),
        new("\"$( (printf %s W.) )\"", "", "."),
        new("\"$(f() { printf %s \"$1\".; }; f W)\"", "", "."),
        new("\"$(: # it's {{ V }}\nprintf %s W.)\"", "", "."),
        new("\"$(for x in W; do printf %s \"$x\".; done)\"", "", "."),
    ];

    private static readonly Shape[] PosixCommands =
    [
        new("printf %s W > FILE"),
        new("if true; then printf %s W; fi > FILE # {{ V }}"),
        new("cat <<EOF > FILE\n'$(printf %s W.)\"\nEOF", "'", ".\"\n"),
        new("cat <<-EOF > FILE\n\t<{{ V }}>\n\tEOF", "<", ">\n"),
        new("cat <<'EOF' > FILE\n$x `y` \\ {{ V }}\nEOF", "$x `y` \\ ", "\n"),
        new(": <<\"A\"\n' {{ V }}\nA\nprintf %s W > FILE"),
    ];

    private static readonly Shape[] PowerShellLeaves =
    [
        new("{{ V }}"),
        new("\"a {{ V }} b\"", "a ", " b"),
        new("'a''s $x {{ V }} \"b'", "a's $x ", " \"b"),
        new("\"${{ V }}\"", "$"),
        new("@'\n$x \" {{ V }}\n'@", "$x \" "),
        new("@\"\n' {{ V }}\n\"@", "' "),
    ];

    private static readonly Shape[] PowerShellWrappers =
    [
        new("\"$(W).\"", "", "."),
        new("$(W <# {{ V }} #>)"),
        new("(& { $x = W; $x })"),
    ];

    private static readonly Shape[] PowerShellCommands =
    [
        new("[IO.File]::WriteAllText('FILE', [string](W)) # {{ V }}"),
    ];

    [Theory]
    [InlineData("bash")]
    [InlineData("sh")]
    [InlineData("zsh")]
    public void A_POSIX_shell_gets_exactly_the_value(string shell) =>
        Check(shell, PosixLeaves, PosixWrappers, PosixCommands, count: 200);

    [Fact]
    public void PowerShell_gets_exactly_the_value() =>
        Check("pwsh", PowerShellLeaves, PowerShellWrappers, PowerShellCommands, count: 150);

    private static void Check(string shell, Shape[] leaves, Shape[] wrappers, Shape[] commands, int count)
    {
        Programs.Require(shell);
        var shapes = Gen.Select(
            Gen.OneOf(leaves),
            Gen.OneOf(wrappers).Array[0, 3],
            Gen.OneOf(commands),
            (leaf, around, command) => around.Append(command).Aggregate(leaf, Shape.Nest)
        );
        var cases = Seeded.Take(Gen.Select(Values, shapes), count).ToList();
        // One script for all, so that a place that is misjudged also upsets those after it.
        var script = string.Join(
            '\n',
            cases.Select((one, i) => one.Item2.Code.Replace("{{ V }}", $"{{{{ v[{i}] }}}}").Replace("FILE", $"out{i}"))
        );
        using var project = Project.WithSnabfile(
            $"tasks: {{t: {{shell: {shell}, args: [{{name: v, multiple: true}}], cmds: [{JsonValue.Create(script).ToJsonString()}]}}}}"
        );
        project.Run(["t", "--", .. cases.Select(one => one.Item1)]).Is("", "");
        Assert.All(cases.Index(), one =>
            Assert.Equal(one.Item.Item2.Before + one.Item.Item1 + one.Item.Item2.After, project.Read($"out{one.Index}"))
        );
        Assert.False(project.Has("pwned"));
    }

    private sealed record Shape(string Code, string Before = "", string After = "")
    {
        public static Shape Nest(Shape inner, Shape outer) =>
            System.Text.RegularExpressions.Regex.Split(outer.Code, @"\bW\b") is [var start, var end]
                ? new(start + inner.Code + end, outer.Before + inner.Before, inner.After + outer.After)
                : outer;
    }
}
