using System.Text;
using Snab.Core.Diagnostics;
using Snab.Core.Shells;

namespace Snab.Core.Storage;

/// <summary>Reads <c>.env</c> files by the rules of the library that go-task uses, which .NET's libraries do not follow.</summary>
internal static class Dotenv
{
    /// <summary>The entries in file order; none when the file is missing.</summary>
    public static OrderedDictionary<string, string> Read(string path) =>
        File.Exists(path) ? Parse(TextFile.Read(path)) : [];

    public static OrderedDictionary<string, string> Parse(SourceFile file)
    {
        OrderedDictionary<string, string> entries = [];
        var text = file.Text;
        for (var at = 0; at < text.Length; )
        {
            var lineEnd = text.IndexOf('\n', at) is >= 0 and var newline ? newline : text.Length;
            var line = text.AsSpan(at, lineEnd - at).TrimStart();
            if (line is [] or ['#', ..])
            {
                at = lineEnd + 1;
                continue;
            }
            if (line.StartsWith("export ") || line.StartsWith("export\t"))
                line = line["export".Length..].TrimStart();
            var separator = line.IndexOfAny('=', ':');
            var name = line[..Math.Max(separator, 0)].TrimEnd().ToString();
            if (name == "" || !name.All(c => char.IsLetterOrDigit(c) || c is '_' or '.' or '-'))
                throw Invalid(
                    file,
                    at,
                    "this line is not NAME=value",
                    "mend it, or start it with # to make it a comment"
                );
            var value = line[(separator + 1)..];
            at = lineEnd - value.TrimStart().Length;
            entries[name] = value.TrimStart() is ['"' or '\'', ..]
                ? ReadQuoted(file, ref at, entries)
                : Expand(WithoutComment(value), entries, hasEscapes: false);
            at = text.IndexOf('\n', at) is >= 0 and var next ? next + 1 : text.Length;
        }
        return entries;
    }

    private static string WithoutComment(ReadOnlySpan<char> value)
    {
        for (var i = 1; i < value.Length; i++)
        {
            if (value[i] == '#' && char.IsWhiteSpace(value[i - 1]))
                value = value[..i];
        }
        return value.Trim().ToString();
    }

    private static string ReadQuoted(SourceFile file, ref int at, OrderedDictionary<string, string> earlier)
    {
        var (text, open) = (file.Text, at);
        for (at++; at < text.Length && text[at] != text[open]; )
            at += text[at] == '\\' && (text[open] == '"' || text.AsSpan(at) is [_, '\'', not '\n', ..]) ? 2 : 1;
        if (at >= text.Length)
            throw Invalid(file, open, "this quote is never closed", "add the closing quote");
        return text[open] == '"' ? Expand(text[(open + 1)..at], earlier, hasEscapes: true) : text[(open + 1)..at];
    }

    private static string Expand(string value, OrderedDictionary<string, string> earlier, bool hasEscapes)
    {
        var result = new StringBuilder();
        for (var i = 0; i < value.Length && result.Length <= TextFile.MaxBytes; )
        {
            var (text, length) = value.AsSpan(i) switch
            {
                ['\\', '$', ..] => ("$", 2),
                ['\\', var escaped, ..] when hasEscapes => (
                    escaped == 'n' ? "\n"
                    : escaped == 'r' ? "\r"
                    : $"{escaped}",
                    2
                ),
                // A $ before a small letter, as in many passwords, is text.
                ['$', '{' or '_' or (>= 'A' and <= 'Z'), ..] => ShellWords.ExpandOne(value.AsSpan(i), name =>
                    earlier.GetValueOrDefault(name) ?? Environment.GetEnvironmentVariable(name)
                ),
                var rest => ($"{rest[0]}", 1),
            };
            result.Append(text);
            i += length;
        }
        return result.ToString();
    }

    // The line itself is not shown, since it may hold a secret.
    private static SnabException Invalid(SourceFile file, int at, string message, string mend) =>
        new(
            FailureKind.InvalidTemplate,
            $"error reading env file {file.Path}:{file.Locate(at).Line}:{file.Locate(at).Column}: {message}",
            mend: mend
        );
}
