namespace Snab.Core.Platform;

/// <summary>Reads <c>.env</c> files by the rules of the library that go-task uses, which .NET's libraries do not follow.</summary>
internal static class Dotenv
{
    private static Dictionary<(ulong Device, ulong Inode), SourceFile>? _pipes;

    /// <summary>The entries in file order; none when the file is missing.</summary>
    /// <param name="asGoTask">In double quotes, a backslash goes even before a character that needs none.</param>
    public static OrderedDictionary<string, string> Read(string path, bool asGoTask = true)
    {
        if (FileStamp.Of(path) is not { IsFolder: false } stamp)
            return [];
        if (stamp.Size > 0)
            return Parse(TextFile.ReadKeepingBytes(path), asGoTask);
        // What has no size may be a pipe, as from a password manager, which gives its text only once.
        lock (LazyInitializer.EnsureInitialized(ref _pipes, () => []))
        {
            if (!_pipes.TryGetValue((stamp.Device, stamp.Inode), out var file))
                file = _pipes[(stamp.Device, stamp.Inode)] = TextFile.ReadKeepingBytes(path);
            return Parse(file, asGoTask);
        }
    }

    public static OrderedDictionary<string, string> Parse(SourceFile file, bool asGoTask = true)
    {
        OrderedDictionary<string, string> entries = new(ThisSystem.VariableNames);
        var expansion = new DotenvExpansion(file, entries, asGoTask);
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
            var name = TextDecoding.AsWesternIfLikely(line[..Math.Max(separator, 0)].TrimEnd().ToString());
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
                ? ReadQuoted(file, ref at, expansion)
                : expansion.Expand(WithoutComment(value), at, hasEscapes: false);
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
        return TextDecoding.AsWesternIfLikely(value.Trim().ToString());
    }

    private static string ReadQuoted(SourceFile file, ref int at, DotenvExpansion expansion)
    {
        var (text, open) = (file.Text, at);
        for (at++; at < text.Length && text[at] != text[open]; )
            at += text[at] == '\\' && (text[open] == '"' || text.AsSpan(at) is [_, '\'', not '\n', ..]) ? 2 : 1;
        if (at >= text.Length)
            throw Invalid(file, open, "this quote is never closed", "add the closing quote");
        var value = TextDecoding.AsWesternIfLikely(text[(open + 1)..at]);
        return text[open] == '"' ? expansion.Expand(value, open + 1, hasEscapes: true) : value;
    }

    /// <summary>The line itself is not shown, since it may hold a secret.</summary>
    public static SnabException Invalid(SourceFile file, int at, string message, string hint) =>
        new(
            FailureKind.InvalidTemplate,
            $"error reading env file {file.Path}:{file.Locate(at).Line}:{file.Locate(at).Column}: {message}",
            hint: hint
        );
}
