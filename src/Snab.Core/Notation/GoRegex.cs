using System.Text.RegularExpressions;

namespace Snab.Core.Notation;

/// <summary>Go's regular expressions, respelled where .NET reads them differently.</summary>
internal static class GoRegex
{
    private const string Word = "[0-9A-Za-z_]";
    private const string Escape = @"\\(?:[pP]\{\^?\w+\}|[pP].|x\{[0-9A-Fa-f]{1,6}\}|[0-7]{1,3}|x\w\w|u\w{4}|k<\w+>|.)";
    private const string Member = $@"(?<member>(?>\[:\^?[a-z]+:\]|{Escape}|.))";

    private static readonly Regex Tokens = new(
        $$"""
        \\Q(?<quoted>.*?)(?:\\E|\z) | {{Escape}}
        | \[ (?>\^?) {{Member}} (?:(?!\]){{Member}})* \]
        | (?<capture>\((?:\?P?<\w+>|(?!\?))) | \(\?(?<on>[imsU]*)(?:-(?<off>[imsU]*))?[:)] | \(\?
        | (?<count>[*+?]|\{\d+,?\d*\})\?? | [$)]
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline
    );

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
        // .NET has no U, and its $ also matches before a last newline, so each group's flags are followed here.
        Stack<string> outerFlags = [];
        var (flags, groups) = ("", 0);
        string Open(Match token)
        {
            if (!token.Value.EndsWith(')'))
                outerFlags.Push(flags);
            groups += token.Groups["capture"].Success ? 1 : 0;
            // .NET gives named groups the numbers that are left, so the others are given Go's outright.
            if (token.Groups["capture"].Success)
                return token.Value == "(" ? $"(?<{groups}>" : token.Value.Replace("?P", "?");
            flags = string.Concat((flags + token.Groups["on"].Value).Except(token.Groups["off"].Value));
            return token.Value.Replace("U", "").Replace("(?)", "").Replace("(?-)", "");
        }

        string Respell(Match token)
        {
            if (token.Value == ")" && outerFlags.TryPop(out var outer))
                flags = outer;
            var (count, members) = (token.Groups["count"].Value, token.Groups["member"].Captures);
            return token.Value switch
            {
                ['(', ..] => Open(token),
                ['[', var first, ..] => Set([.. members.Select(one => one.Value)], isNegated: first == '^'),
                ['\\', 'Q', ..] => Regex.Escape(token.Groups["quoted"].Value),
                @"\b" => $"(?:(?<={Word})(?!{Word})|(?<!{Word})(?={Word}))",
                @"\B" => $"(?:(?<={Word})(?={Word})|(?<!{Word})(?!{Word}))",
                ['\\', _, ..] => Class(token.Value).Ranges is null
                    ? $"(?:{Letter(token.Value)})"
                    : Set([token.Value], isNegated: false),
                "$" when !flags.Contains('m') => @"\z",
                _ when flags.Contains('U') && count != "" => count == token.Value ? $"{count}?" : count,
                var other => other,
            };
        }
        return Tokens.Replace(pattern, Respell);
    }

    // Only a dash between two letters makes a range. After a class such as \w it is a dash.
    private static string Set(string[] members, bool isNegated)
    {
        var (inside, others) = ("", "");
        for (var i = 0; i < members.Length; i++)
        {
            var (ranges, isOutside) = Class(members[i]);
            if (isOutside)
                others += $"|[^{ranges}]";
            else if (ranges is null && i + 2 < members.Length && members[i + 1] == "-")
                inside += $"{Letter(members[i])}-{Letter(members[i += 2])}";
            else
                inside += ranges ?? Letter(members[i]);
        }
        if (others == "")
            return isNegated ? $"[^{inside}]" : $"[{inside}]";
        // .NET cannot put a negated class between brackets, so each is a choice of its own.
        var choices = inside == "" ? others[1..] : $"[{inside}]{others}";
        return isNegated ? $@"(?:(?!{choices})[\s\S])" : $"(?>{choices})";
    }

    private static string Letter(string written) =>
        written switch
        {
            ['\\', 'x', '{', .. var hex, '}'] => Escaped(char.ConvertFromUtf32(Convert.ToInt32(hex, 16))),
            ['\\', '0', ..] or ['\\', >= '1' and <= '7', _, ..] => Escaped($"{(char)Convert.ToInt32(written[1..], 8)}"),
            ['\\', var sign] when !char.IsLetterOrDigit(sign) => Escaped($"{sign}"),
            ['\\', _, ..] => written,
            _ => Escaped(written),
        };

    private static string Escaped(string text) => string.Concat(text.Select(letter => $@"\u{(int)letter:X4}"));

    /// <summary>No ranges for a single letter.</summary>
    private static (string? Ranges, bool IsOutside) Class(string written)
    {
        var name = written switch
        {
            ['\\', 'd' or 's' or 'w' or 'D' or 'S' or 'W'] => written.ToLowerInvariant(),
            ['[', ':', .. var posix, ':', ']'] => posix.TrimStart('^'),
            ['\\', 'p' or 'P', _, ..] => written[2..].Trim('{', '^', '}'),
            _ => null,
        };
        return name is null ? default : (Ranges(name), char.IsUpper(written[1]) != written.Contains('^'));
    }

    private static string Ranges(string name) =>
        name switch
        {
            "alnum" => "0-9A-Za-z",
            "alpha" => "A-Za-z",
            "ascii" => @"\x00-\x7F",
            "blank" => @"\t ",
            "cntrl" => @"\x00-\x1F\x7F",
            "digit" or @"\d" => "0-9",
            "graph" => "!-~",
            "lower" => "a-z",
            "print" => " -~",
            "punct" => @"!-/:-@\[-`{-~",
            "space" => @"\t\n\v\f\r ",
            @"\s" => @"\t\n\f\r ",
            "upper" => "A-Z",
            "word" or @"\w" => "0-9A-Za-z_",
            "xdigit" => "0-9A-Fa-f",
            "Any" => @"\s\S",
            "Latin" => @"A-Za-z\xAA\xBA\xC0-\xD6\xD8-\xF6\xF8-\u02B8\u1E00-\u1EFF",
            "Han" => @"\u3400-\u4DBF\u4E00-\u9FFF",
            [_] or [_, _] or ['I', 's', ..] => $@"\p{{{name}}}",
            // .NET has no scripts, so the block of that name stands in.
            _ => $@"\p{{Is{name}}}",
        };
}
