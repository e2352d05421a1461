using System.Globalization;
using System.Text;
using Snab.Core.Notation;

namespace Snab.Core.Templates.Go;

/// <summary>Go's numbers, characters and strings, read and written. Null stands for a malformed one.</summary>
internal static class GoLiterals
{
    private const string EscapeLetters = "abfnrtv\\";
    private const string EscapedCharacters = "\a\b\f\n\r\t\v\\";

    public static object? Number(string text)
    {
        if (Numbers.Integer(text) is { } integer)
            return integer;
        var isFloat = text.AsSpan().ContainsAny(".eE") && text.AsSpan().ContainsAnyInRange('0', '9');
        return isFloat ? Numbers.Float(text.Replace("_", "")) : null;
    }

    /// <summary>A string for <c>"…"</c> and backticks, a number for <c>'…'</c>.</summary>
    public static object? Quoted(string literal)
    {
        var inner = literal[1..^1];
        if (literal[0] == '`')
            return inner;
        var text = Unescape(inner, literal[0]);
        if (literal[0] == '"')
            return text;
        return text?.EnumerateRunes().ToList() is [var only] ? (long)only.Value : null;
    }

    public static string Quote(string text, char quote = '"')
    {
        var quoted = new StringBuilder().Append(quote);
        foreach (var rune in text.EnumerateRunes())
        {
            if (rune.Value == quote)
                quoted.Append('\\').Append(quote);
            else if (rune.IsAscii && EscapedCharacters.IndexOf((char)rune.Value) is >= 0 and var known)
                quoted.Append('\\').Append(EscapeLetters[known]);
            else if (IsPrintable(rune))
                quoted.Append(rune.ToString());
            else
                quoted.Append(
                    rune.IsAscii ? $"\\x{rune.Value:x2}"
                    : rune.IsBmp ? $"\\u{rune.Value:x4}"
                    : $"\\U{rune.Value:x8}"
                );
        }
        return quoted.Append(quote).ToString();
    }

    public static bool IsPrintable(Rune rune) =>
        rune.Value == ' '
        || Rune.GetUnicodeCategory(rune)
            is (< UnicodeCategory.SpaceSeparator or > UnicodeCategory.PrivateUse)
                and not UnicodeCategory.OtherNotAssigned;

    // \x and octal escapes are bytes, so the text is put together as UTF-8.
    private static string? Unescape(string text, char quote)
    {
        if (!text.Contains('\\'))
            return text;
        List<byte> bytes = [];
        var rest = text.AsSpan();
        while (rest.IndexOf('\\') is >= 0 and var at)
        {
            bytes.AddRange(Encoding.UTF8.GetBytes(rest[..at].ToString()));
            var letter = rest[at + 1];
            var (skip, count, radix) = letter switch
            {
                'x' => (2, 2, 16),
                'u' => (2, 4, 16),
                'U' => (2, 8, 16),
                >= '0' and <= '7' => (1, 3, 8),
                _ => (2, 0, 0),
            };
            if (rest.Length < at + skip + count)
                return null;
            var digits = rest.Slice(at + skip, count).ToString();
            rest = rest[(at + skip + count)..];
            if (count == 0 && (letter == quote || EscapeLetters.Contains(letter)))
                bytes.Add((byte)(letter == quote ? quote : EscapedCharacters[EscapeLetters.IndexOf(letter)]));
            else if (count == 0 || digits.Any(digit => Numbers.DigitValue(digit) >= radix))
                return null;
            else if (count <= 3)
                bytes.Add((byte)Convert.ToInt32(digits, radix));
            else if (Rune.TryCreate(Convert.ToInt32(digits, radix), out var rune))
                bytes.AddRange(Encoding.UTF8.GetBytes(rune.ToString()));
            else
                return null;
        }
        return Encoding.UTF8.GetString([.. bytes]) + rest.ToString();
    }
}
