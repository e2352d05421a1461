using Snab.Core.Diagnostics;
using Snab.Core.Model;
using Snab.Core.Notation;
using Snab.Core.Shells;
using Snab.Core.Templates;

namespace Snab.Tests.Shells;

public class ScriptPropertyTests
{
    private const string Value = "VALUE[$(x)]";

    [Theory]
    [InlineData("bash")]
    [InlineData("zsh")]
    [InlineData("pwsh")]
    public void Whatever_the_script_the_value_never_enters_its_code(string shell)
    {
        var scripts = Seeded.Text(
            14,
            [
                "§",
                "§",
                " ",
                "\n",
                "a",
                "'",
                "\"",
                "`",
                "\\",
                "$",
                "$(",
                "$((",
                "${",
                "(",
                ")",
                "{",
                "}",
                "[",
                "]",
                "[[ ",
                " ]]",
                "<<",
                "<<'",
                "E",
                "#",
                "<#",
                "#>",
                ";",
                ";;",
                "=",
                "case ",
                " in ",
                "esac",
                "|",
                "&",
                ">",
                "@'\n",
                "\n'@",
                "@(",
                ":",
            ]
        );
        var composed = 0;
        foreach (var script in Seeded.Take(scripts, 20_000))
        {
            List<Piece> pieces =
            [
                .. script
                    .Split('§')
                    .SelectMany(code => new Piece[] { new TextPiece([Value], default), new CodePiece(code) })
                    .Skip(1),
            ];
            var failure = Record.Exception(() =>
            {
                var code = Compose(shell, pieces).Code;
                Assert.False(code.Contains("VALUE", StringComparison.Ordinal) || code.Contains('\0'));
            });
            Assert.True(failure is null or SnabException, $"{script}\n{failure}");
            composed += failure is null ? 1 : 0;
        }
        Assert.InRange(composed, 2_000, 19_999);
    }

    [Theory]
    [InlineData("$(")]
    [InlineData("\"${a:-")]
    [InlineData("$((")]
    [InlineData("@(")]
    [InlineData("{ ")]
    [InlineData("f() ")]
    public void Endless_nesting_does_not_exhaust_the_stack(string opener)
    {
        var script = new CodePiece(string.Concat(Enumerable.Repeat(opener, 50_000)));
        Assert.Throws<SnabException>(() => Compose("bash", [script, new TextPiece([Value], default)]));
    }

    [Fact]
    public void A_quoted_word_splits_back_into_itself()
    {
        foreach (var word in Seeded.Take(Seeded.Text(8, "a", " ", "'", "\"", "\\", "$", "`", "é", "*", "if"), 2000))
            Assert.Equal([word, word], ShellWords.Split($"{ShellWords.Quote(word)} {ShellWords.QuoteBriefly(word)}"));
    }

    private static Script Compose(string shell, List<Piece> pieces)
    {
        var inputs = new CallerInputs(new TextPiece([Value], default), new Dictionary<string, string>());
        var settings = ShellSettings.Default with { Program = shell };
        return ShellCommand
            .Compose(new Rendered(pieces), null, settings, inputs, appendsArguments: pieces.Count % 2 == 0)
            .Script;
    }
}
