using System.Globalization;

namespace Snab.Core.Notation;

internal static class Numbers
{
    /// <summary>A whole number as Go and YAML write it: an optional sign, then maybe 0x, 0o, 0b or 0 for a base.</summary>
    public static long? Integer(string text)
    {
        var digits = text.AsSpan(text is ['-' or '+', ..] ? 1 : 0);
        var (radix, prefix) = digits switch
        {
            ['0', 'x' or 'X', ..] => (16, 2),
            ['0', 'o' or 'O', ..] => (8, 2),
            ['0', 'b' or 'B', ..] => (2, 2),
            ['0', _, ..] => (8, 1),
            _ => (10, 0),
        };
        if (digits.Length == prefix || digits[0] == '_' || digits[^1] == '_')
            return null;
        Int128 total = 0;
        foreach (var digit in digits[prefix..])
        {
            if (digit == '_')
                continue;
            var amount = DigitValue(digit);
            if (amount >= radix || (total = (total * radix) + amount) > ulong.MaxValue)
                return null;
        }
        total = text[0] == '-' ? -total : total;
        return total >= long.MinValue && total <= long.MaxValue ? (long)total : null;
    }

    /// <summary>A whole number in base 10, with an optional sign.</summary>
    public static long? Whole(string text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole) ? whole : null;

    /// <summary>It may be infinite, or not a number.</summary>
    public static double? Float(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    public static double? Finite(string text) => Float(text) is { } number && double.IsFinite(number) ? number : null;

    /// <summary>Digits with an optional minus and an optional fraction, which mean the same in every language.</summary>
    public static bool IsPlainNumber(ReadOnlySpan<char> text)
    {
        text = text.StartsWith('-') ? text[1..] : text;
        return text.IndexOf('.') is >= 0 and var point
            ? IsDigits(text[..point]) && IsDigits(text[(point + 1)..])
            : IsDigits(text);
    }

    public static bool IsDigits(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');

    /// <summary>The value of a digit in any base up to 16, or a huge number for anything else.</summary>
    public static int DigitValue(char digit) =>
        char.IsAsciiDigit(digit) ? digit - '0'
        : char.IsAsciiHexDigit(digit) ? (digit | 0x20) - 'a' + 10
        : int.MaxValue;
}
