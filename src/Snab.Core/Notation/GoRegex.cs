using System.Text;
using System.Text.RegularExpressions;

namespace Snab.Core.Notation;

/// <summary>Go's regular expressions, respelled where .NET reads them differently.</summary>
internal static class GoRegex
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMilliseconds(800);

    public static Regex Create(string pattern) => new(Translate(pattern), RegexOptions.CultureInvariant, TimeLimit);

    public static Regex? TryCreate(string pattern)
    {
        try
        {
            return Create(pattern);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Fills in <c>$1</c>, <c>${1}</c> and <c>$name</c>. As in Go, <c>$1x</c> is the group named 1x.</summary>
    public static string Expand(string replacement, Match match)
    {
        string Group(string name) =>
            (int.TryParse(name, out var number) ? match.Groups[number] : match.Groups[name]).Value;
        string Filled(Match reference) => reference.Value == "$$" ? "$" : Group(reference.Groups["name"].Value);
        return Regex.Replace(replacement, @"\$(?:\$|\{(?<name>\w+)\}|(?<name>\w+))", Filled);
    }

    private static string Translate(string pattern)
    {
        var result = new StringBuilder();
        var (classStart, groups) = (-1, 0);
        var isMultiline = Regex.IsMatch(pattern, @"\(\?[a-zA-Z]*m");
        for (var i = 0; i < pattern.Length; )
        {
            var rest = pattern.AsSpan(i);
            var inClass = classStart >= 0;
            var (text, length) = rest switch
            {
                ['\\', 'Q', ..] => Literal(rest),
                ['\\', 'd', ..] => (inClass ? "0-9" : "[0-9]", 2),
                ['\\', 'w', ..] => (inClass ? "0-9A-Za-z_" : "[0-9A-Za-z_]", 2),
                ['\\', 'W', ..] when !inClass => ("[^0-9A-Za-z_]", 2),
                ['\\', 'p' or 'P', not '{', ..] => ($"{rest[..2]}{{{rest[2]}}}", 3),
                ['\\', '_', ..] => ("_", 2),
                ['\\', _, ..] => (rest[..2].ToString(), 2),
                ['[', ':', ..] when inClass && rest.IndexOf(":]") is > 0 and var end => (
                    NamedClass(rest[2..end]),
                    end + 2
                ),
                ['[', ..] when inClass => (@"\[", 1),
                ['$', ..] when !inClass && !isMultiline => (@"\z", 1),
                ['(', '?', 'P', '<', ..] when !inClass => ("(?<", 4),
                _ => (rest[..1].ToString(), 1),
            };
            // .NET gives named groups the numbers that are left, so the others are given Go's outright.
            if (!inClass && rest is ['(', not '?', ..])
                text = $"(?<{++groups}>";
            else if (!inClass && rest is ['(', '?', 'P' or '<', ..])
                groups++;
            else if (!inClass && rest[0] == '[')
                classStart = i + (rest is [_, '^', ..] ? 2 : 1);
            else if (rest[0] == ']' && i > classStart)
                classStart = -1;
            result.Append(text);
            i += length;
        }
        return result.ToString();
    }

    private static (string, int) Literal(ReadOnlySpan<char> rest) =>
        rest.IndexOf(@"\E") is >= 0 and var end
            ? (Regex.Escape(rest[2..end].ToString()), end + 2)
            : (Regex.Escape(rest[2..].ToString()), rest.Length);

    private static string NamedClass(ReadOnlySpan<char> name) =>
        name switch
        {
            "alnum" => "0-9A-Za-z",
            "alpha" => "A-Za-z",
            "ascii" => @"\x00-\x7F",
            "blank" => @"\t ",
            "cntrl" => @"\x00-\x1F\x7F",
            "digit" => "0-9",
            "graph" => "!-~",
            "lower" => "a-z",
            "print" => " -~",
            "punct" => @"!-/:-@\[-`{-~",
            "space" => @"\t\n\v\f\r ",
            "upper" => "A-Z",
            "word" => "0-9A-Za-z_",
            "xdigit" => "0-9A-Fa-f",
            _ => throw new ArgumentException($"[:{name}:] is not a character class"),
        };
}
