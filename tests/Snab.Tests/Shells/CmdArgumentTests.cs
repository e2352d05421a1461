using System.Text;
using CsCheck;
using Snab.Core.Diagnostics;
using Snab.Core.Shells;
using Snab.Core.Shells.Cmd;
using Snab.Core.Templates;

namespace Snab.Tests.Shells;

/// <summary>What a program finds in the line that cmd hands it. Each § takes the next value, and null is unset.</summary>
public class CmdArgumentTests
{
    [Theory]
    [InlineData("§§ end", "a b", "c d", "a bc d")]
    [InlineData("§§ end", @"a\", "c d", @"a\c d")]
    [InlineData("§\"§\" end", @"a\", "c d", @"a\c d")]
    [InlineData("\"§§\" end", @"a\", "", @"a\")]
    [InlineData("\"§\\§\" end", @"a\", "", @"a\\")]
    [InlineData("\"§\\\"§\" end", @"a\", "b", "a\\\"b")]
    public void Values_that_touch_arrive_as_one_word(string code, string first, string second, string word) =>
        Assert.Equal([word, "end"], Split(Compose(code, [first, second])));

    [Theory]
    [InlineData("\"x\"§ end", "c d")]
    [InlineData("§\"y\" end", "a b")]
    [InlineData("\"x\"§\"y\" end", null)]
    [InlineData("\\\"§\\\" end", "a b")]
    [InlineData("config set \"§\" end", @"dir\")]
    public void A_value_that_a_quote_beside_it_would_change_is_refused(string code, string? value) =>
        Assert.Throws<SnabException>(() => Compose(code, [value]));

    [Fact]
    public void Every_accepted_value_arrives_whole_in_the_word_where_it_was_written()
    {
        var codes = Seeded.Text(8, "x", " ", "\"", "\\", "§", "§", "\"§\"", "\\\"");
        var value = Gen.Frequency<string?>(
            (5, Seeded.Text(3, "a", " ", "\\", "&", "\"")!),
            (1, Gen.Const((string?)null))
        );
        var accepted = 0;
        foreach (var (code, values) in Seeded.Take(Gen.Select(codes, value.Array[8]), 20_000))
        {
            var line = "";
            if (Record.Exception(() => line = Compose(code + " end", values)) is SnabException)
                continue;
            accepted += code.Contains('§') ? 1 : 0;
            var next = 0;
            var wanted = Split(code + " end")
                .ConvertAll(word => string.Concat(word.Select(c => c == '§' ? values[next++] : $"{c}")));
            // An unset value is no word, unless it has quotes.
            var hasUnset = values.Take(next).Contains(null);
            bool Counts(string word) => !hasUnset || word != "";
            Assert.True(
                wanted.Where(Counts).SequenceEqual(Split(line).Where(Counts)),
                $"{code} with <{string.Join("><", values.Take(next))}> gave {line}"
            );
        }
        Assert.InRange(accepted, 4000, 15_000);
    }

    [Theory]
    [InlineData("call \"§\"", "do without 'call'")]
    [InlineData("call \"§\"\necho done", "a cmd of its own, without 'call'")]
    [InlineData("type \"§\" | more", "do without a pipe")]
    public void A_refusal_shows_the_value_and_a_mend_that_fits_the_cmd(string code, string hint)
    {
        var fault = Assert.Throws<SnabException>(() => Compose(code, ["C:/R&D"], program: "")).Diagnostics[0];
        Assert.StartsWith("'C:/R&D' cannot be kept as text", fault.Message, StringComparison.Ordinal);
        Assert.Contains(hint, fault.Hint, StringComparison.Ordinal);
    }

    [Fact]
    public void A_refusal_does_not_show_a_secret_or_a_value_that_touches_one()
    {
        Piece[] pieces =
        [
            new CodePiece("prog "),
            new TextPiece(["a"], default),
            new TextPiece(["hunter2%"], default) { IsSecret = true },
        ];
        var refusal = Assert.Throws<SnabException>(() => Shown(pieces));
        Assert.StartsWith("a value cannot be kept as text", refusal.Message, StringComparison.Ordinal);
    }

    private static string Compose(string code, string?[] values, string program = "prog ")
    {
        var parts = (program + code).Split('§');
        List<Piece> pieces = [new CodePiece(parts[0])];
        foreach (var (value, after) in values.Zip(parts.Skip(1)))
            pieces.AddRange(new TextPiece(value is null ? [] : [value], default), new CodePiece(after));
        return Shown(pieces)[program.Length..];
    }

    private static string Shown(IReadOnlyList<Piece> pieces) =>
        new CmdScript(new ScriptDraft(new Rendered(pieces)))
            .Compose(new CallerInputs(new TextPiece([], default), new Dictionary<string, string>()))
            .Shown;

    /// <summary>By the rules of Microsoft's C runtime.</summary>
    private static List<string> Split(string line)
    {
        List<StringBuilder> words = [];
        var (isInWord, isInQuotes, backslashes) = (false, false, 0);
        for (var at = 0; at < line.Length; at++)
        {
            var c = line[at];
            var isBlank = c == ' ' && !isInQuotes;
            if (!isBlank && !isInWord)
                words.Add(new StringBuilder());
            isInWord = !isBlank;
            if (c == '"')
            {
                words[^1].Length -= (backslashes + 1) / 2;
                if (backslashes % 2 == 1)
                    words[^1].Append('"');
                else if (isInQuotes && line.AsSpan(at + 1).StartsWith('"'))
                    words[^1].Append(line[++at]);
                else
                    isInQuotes = !isInQuotes;
            }
            else if (!isBlank)
                words[^1].Append(c);
            backslashes = c == '\\' ? backslashes + 1 : 0;
        }
        return words.ConvertAll(word => word.ToString());
    }
}
