using Snab.Core.Diagnostics;
using Snab.Core.Shells;
using Snab.Core.Shells.Posix;
using Snab.Core.Templates;

namespace Snab.Tests.Shells;

public class ScriptPropertyTests
{
    private const string Value = "VALUE[$(x)]";

    [Theory]
    [InlineData("bash")]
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
                var code = (
                    shell == "pwsh"
                        ? PowerShellScript.Compose(pieces)
                        : PosixScript.Compose(pieces, new TextPiece([Value], default), shell)
                ).Code;
                Assert.False(code.Contains("VALUE", StringComparison.Ordinal) || code.Contains('\0'));
            });
            Assert.True(failure is null or SnabException, $"{script}\n{failure}");
            composed += failure is null ? 1 : 0;
        }
        Assert.InRange(composed, 15_000, 19_999);
    }

    [Theory]
    [InlineData("$(")]
    [InlineData("\"${a:-")]
    [InlineData("$((")]
    [InlineData("@(")]
    public void Endless_nesting_does_not_exhaust_the_stack(string opener)
    {
        var scanned = CommandScanner.Scan(string.Concat(Enumerable.Repeat(opener, 50_000)) + Slot.Mark);
        Assert.Single(scanned.Slots);
    }

    [Fact]
    public void A_quoted_word_splits_back_into_itself()
    {
        foreach (var word in Seeded.Take(Seeded.Text(8, "a", " ", "'", "\"", "\\", "$", "`", "é", "*", "if"), 2000))
            Assert.Equal([word, word], ShellWords.Split($"{ShellWords.Quote(word)} {ShellWords.QuoteBriefly(word)}"));
    }
}
