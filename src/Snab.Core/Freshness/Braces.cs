using System.Globalization;
using Snab.Core.Notation;

namespace Snab.Core.Freshness;

/// <summary>The shell's <c>{a,b}</c>, <c>{1..3}</c> and <c>{a..e..2}</c>.</summary>
internal static class Braces
{
    private const int MaxAlternatives = 10_000;

    public static List<string> Expand(string glob, SourceSpan span = default)
    {
        List<string> finished = [];
        Stack<string> waiting = new([glob]);
        while (waiting.TryPop(out var text))
        {
            if (FirstGroup(text) is not { } group)
            {
                finished.Add(text);
                continue;
            }
            if (finished.Count + waiting.Count + group.Choices.Count > MaxAlternatives)
                throw new SnabException(
                    FailureKind.InvalidFile,
                    $"the braces in a glob give more than the limit of {MaxAlternatives:N0} names",
                    span,
                    "use a wildcard in their place"
                );
            for (var i = group.Choices.Count - 1; i >= 0; i--)
                waiting.Push(text[..group.Open] + group.Choices[i] + text[(group.Close + 1)..]);
        }
        return finished;
    }

    private static Group? FirstGroup(string text)
    {
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '\\')
                i++;
            else if (text[i] == '{' && GroupAt(text, i) is { } group)
                return group;
        }
        return null;
    }

    private static Group? GroupAt(string text, int open)
    {
        List<string> choices = [];
        var (start, depth) = (open + 1, 0);
        for (var i = start; i < text.Length; i++)
        {
            if (text[i] == '\\')
                i++;
            else if (text[i] == '{')
                depth++;
            else if (text[i] == '}' && depth > 0)
                depth--;
            else if (text[i] == ',' && depth == 0)
            {
                choices.Add(text[start..i]);
                start = i + 1;
            }
            else if (text[i] == '}')
            {
                var last = text[start..i];
                var all = choices.Count > 0 ? [.. choices, last] : Range(last);
                return all is null ? null : new Group(open, i, all);
            }
        }
        return null;
    }

    private static List<string>? Range(string text)
    {
        var words = text.Split("..");
        var step = words.Length == 3 ? Numbers.Whole(words[2]) : 1;
        if (words.Length is not (2 or 3) || step is null)
            return null;
        var (from, to) = (words[0], words[1]);
        if (Numbers.Whole(from) is { } first && Numbers.Whole(to) is { } last)
        {
            var width = IsPadded(from) || IsPadded(to) ? Math.Max(from.Length, to.Length) : 1;
            return Count(first, last, step.Value).ConvertAll(number => Padded(number, width));
        }
        return IsLetter(from) && IsLetter(to)
            ? Count(from[0], to[0], step.Value).ConvertAll(code => Glob.Escape($"{(char)code}"))
            : null;
    }

    // Counting stops just past the limit, which the caller then reports.
    private static List<Int128> Count(Int128 first, Int128 last, Int128 step)
    {
        var stride = Int128.Max(Int128.Abs(step), 1);
        List<Int128> numbers = [];
        for (Int128 gone = 0; gone <= Int128.Abs(last - first) && numbers.Count <= MaxAlternatives; gone += stride)
            numbers.Add(first <= last ? first + gone : first - gone);
        return numbers;
    }

    private static bool IsLetter(string word) => word.Length == 1 && char.IsAsciiLetter(word[0]);

    private static bool IsPadded(string word) => word.TrimStart('-') is ['0', _, ..];

    private static string Padded(Int128 number, int width) =>
        ((long)number).ToString($"D{(number < 0 ? width - 1 : width)}", CultureInfo.InvariantCulture);

    private sealed record Group(int Open, int Close, List<string> Choices);
}
