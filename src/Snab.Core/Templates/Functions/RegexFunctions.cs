using System.Text.RegularExpressions;
using Snab.Core.Notation;

namespace Snab.Core.Templates.Functions;

internal static class RegexFunctions
{
    public static readonly FunctionTable Table = new()
    {
        { "regexMatch", 2, a => GoRegex.TryCreate(a.Text(0))?.IsMatch(a.Text(1)) ?? false },
        { "mustRegexMatch", 2, a => GoRegex.Create(a.Text(0)).IsMatch(a.Text(1)) },
        { "regexFind mustRegexFind", 2, a => Matches(a).FirstOrDefault()?.Value ?? "" },
        {
            "regexFindAll mustRegexFindAll",
            3,
            a => new ValueList(Matches(a).Take(Limit(a)).Select(match => match.Value))
        },
        { "regexReplaceAll mustRegexReplaceAll", 3, a => Replace(a, match => GoRegex.Expand(a.Text(2), match)) },
        { "regexReplaceAllLiteral mustRegexReplaceAllLiteral", 3, a => Replace(a, _ => a.Text(2)) },
        { "regexSplit mustRegexSplit", 3, Split },
        {
            "regexQuoteMeta",
            1,
            a => string.Concat(a.Text(0).Select(c => @"\.+*?()|[]{}^$".Contains(c) ? $"\\{c}" : $"{c}"))
        },
    };

    private static int Limit(Arguments a) => a.Count(2) < 0 ? int.MaxValue : a.Count(2);

    // Go skips an empty match that touches the match before it.
    private static IEnumerable<Match> Matches(Arguments a)
    {
        var lastEnd = -1;
        foreach (Match match in GoRegex.Create(a.Text(0)).Matches(a.Text(1)))
        {
            if (match.Length > 0 || match.Index != lastEnd)
                yield return match;
            lastEnd = match.Index + match.Length;
        }
    }

    private static string Replace(Arguments a, Func<Match, string> replacement)
    {
        var (text, result, at) = (a.Text(1), new System.Text.StringBuilder(), 0);
        foreach (var match in Matches(a))
        {
            Arguments.CheckLength(result.Append(text, at, match.Index - at).Append(replacement(match)).Length);
            at = match.Index + match.Length;
        }
        return result.Append(text.AsSpan(at)).ToString();
    }

    private static ValueList Split(Arguments a)
    {
        var (text, parts, at) = (a.Text(1), new ValueList(), 0);
        bool Separates(Match match) => match.Length > 0 || (match.Index > 0 && match.Index < text.Length);
        foreach (var match in Matches(a).Where(Separates).Take(Limit(a) - 1))
        {
            parts.Add(text[at..match.Index]);
            at = match.Index + match.Length;
        }
        if (Limit(a) > 0)
            parts.Add(text[at..]);
        return parts;
    }
}
