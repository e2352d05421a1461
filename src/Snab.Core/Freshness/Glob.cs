namespace Snab.Core.Freshness;

/// <summary>The shell's patterns for one file name, and its <c>{a,b}</c>.</summary>
internal static class Glob
{
    private const int MaxAlternatives = 10_000;

    public static bool HasWildcards(ReadOnlySpan<char> pattern) => pattern.ContainsAny("*?[\\");

    public static string Escape(string text) =>
        string.Concat(text.Select(c => c is '*' or '?' or '[' or '\\' or '{' ? $"\\{c}" : $"{c}"));

    public static bool Matches(ReadOnlySpan<char> pattern, ReadOnlySpan<char> name)
    {
        // After a mismatch only the last star needs to take one more character.
        var (p, n, afterStar, starTook) = (0, 0, -1, 0);
        while (n < name.Length)
        {
            if (p < pattern.Length && pattern[p] == '*')
                (afterStar, starTook) = (++p, n);
            else if (p < pattern.Length && MatchOne(pattern[p..], name[n]) is > 0 and var length)
                (p, n) = (p + length, n + 1);
            else if (afterStar >= 0)
                (p, n) = (afterStar, ++starTook);
            else
                return false;
        }
        return !pattern[p..].ContainsAnyExcept('*');
    }

    public static IEnumerable<string> ExpandBraces(string pattern) => Alternatives(pattern).Take(MaxAlternatives);

    private static IEnumerable<string> Alternatives(string pattern)
    {
        Stack<List<int>> open = [];
        for (var i = 0; i < pattern.Length; i++)
        {
            if (pattern[i] == '\\')
                i++;
            else if (pattern[i] == '{')
                open.Push([i]);
            else if (pattern[i] == ',' && open.Count > 0)
                open.Peek().Add(i);
            else if (pattern[i] == '}' && open.TryPop(out var cuts) && cuts.Count > 1)
            {
                cuts.Add(i);
                return cuts.Zip(cuts.Skip(1), (from, to) =>
                        pattern[..cuts[0]] + pattern[(from + 1)..to] + pattern[(cuts[^1] + 1)..]
                    )
                    .SelectMany(Alternatives)
                    .Distinct();
            }
        }
        return [pattern];
    }

    /// <summary>How much of the pattern matches one character; 0 when it does not.</summary>
    private static int MatchOne(ReadOnlySpan<char> pattern, char c)
    {
        if (pattern is ['\\', var escaped, ..])
            return escaped == c ? 2 : 0;
        var first = pattern is ['[', '!' or '^', ..] ? 2 : 1;
        var close = pattern[0] == '[' && pattern.Length > first ? pattern[(first + 1)..].IndexOf(']') : -1;
        if (close < 0)
            return pattern[0] == '?' || pattern[0] == c ? 1 : 0;
        var isIn = false;
        for (var set = pattern.Slice(first, close + 1); !set.IsEmpty; set = set[(set is [_, '-', _, ..] ? 3 : 1)..])
            isIn |= set is [var low, '-', var high, ..] ? c >= low && c <= high : set[0] == c;
        return isIn == (first == 1) ? first + close + 2 : 0;
    }
}
