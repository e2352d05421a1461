using Snab.Core.Diagnostics;

namespace Snab.Core.Loading.Imports;

/// <summary>Lists a Makefile's explicit targets by reading it. Asking make would run its <c>$(shell …)</c>.</summary>
internal static class MakefileTargets
{
    public static List<ImportedName> Read(SourceFile file)
    {
        var targets = new OrderedDictionary<string, ImportedName>();
        string? commentAbove = null;
        var openDefines = 0;
        foreach (var (line, start) in LogicalLines(file.Text))
        {
            var words = line.Split([' ', '\t'], 3, StringSplitOptions.RemoveEmptyEntries);
            if (line.StartsWith('\t'))
                commentAbove = null;
            else if (words is ["define", ..] or ["override" or "export", "define", ..])
                openDefines++;
            else if (openDefines > 0)
                openDefines -= words is ["endef", ..] ? 1 : 0;
            else if (line.TrimStart().StartsWith("##", StringComparison.Ordinal))
                commentAbove = line.TrimStart().StartsWith("##@", StringComparison.Ordinal) ? null : HelpIn(line);
            else if (!line.StartsWith(".PHONY", StringComparison.Ordinal))
            {
                foreach (var name in TargetsIn(line, words))
                {
                    var help = HelpIn(line)
                        ?? (
                            commentAbove?.StartsWith(name + ":", StringComparison.Ordinal) == true
                                ? commentAbove[(name.Length + 1)..].Trim()
                                : commentAbove
                        );
                    if (!targets.TryGetValue(name, out var known) || known.Description is null)
                        targets[name] = new ImportedName(name, help, new SourceSpan(file, start, 0));
                }
                commentAbove = null;
            }
        }
        return [.. targets.Values];
    }

    private static IEnumerable<(string Line, int Start)> LogicalLines(string text)
    {
        for (var start = 0; start < text.Length; )
        {
            var end = text.IndexOf('\n', start);
            while (end > start && text[end - 1] == '\\')
                end = text.IndexOf('\n', end + 1);
            end = end < 0 ? text.Length : end;
            yield return (text[start..end].Replace("\\\n", " "), start);
            start = end + 1;
        }
    }

    private static string? HelpIn(string line) =>
        line.IndexOf("##", StringComparison.Ordinal) is >= 0 and var at
        && line[at..].Trim('#', ' ', '\t') is not "" and var help
            ? help
            : null;

    private static IEnumerable<string> TargetsIn(string line, string[] words)
    {
        if (
            words
            is [
                "include"
                or "-include"
                or "sinclude"
                or "ifeq"
                or "ifneq"
                or "ifdef"
                or "ifndef"
                or "else"
                or "vpath",
                not [':', ..],
                ..,
            ]
        )
            return [];
        var plain = WithoutReferences(line).Split('#')[0].Split(';')[0];
        // With an = it sets a variable, for every target or for one.
        if (plain.Contains('='))
            return [];
        var colon = plain.Replace("\\:", "__").IndexOf(':');
        return plain[..Math.Max(colon, 0)]
            .Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            .Where(name => name is not (['.', ..] or "&") && !name.AsSpan().ContainsAny("%$*?()"))
            .Select(name => name.Replace("\\:", ":").TrimEnd('&'));
    }

    // A colon or an = inside $( ) belongs to the reference.
    private static string WithoutReferences(string line)
    {
        var (plain, depth) = (line.ToCharArray(), 0);
        for (var i = 0; i < line.Length; i++)
        {
            if (line[i] is '(' or '{' && (depth > 0 || (i > 0 && line[i - 1] == '$')))
                depth++;
            if (depth == 0)
                continue;
            depth -= line[i] is ')' or '}' ? 1 : 0;
            plain[i] = '$';
        }
        return new string(plain);
    }
}
