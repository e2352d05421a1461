namespace Snab.Core.Platform;

/// <summary>Symbolic links.</summary>
internal static class Links
{
    // Linux's own limit.
    private const int MaxLinksInPath = 40;

    /// <summary>Null for what is not a link.</summary>
    public static string? TargetOf(string path) =>
        ThisSystem.IsWindows ? Unless.Unavailable(() => new FileInfo(path).LinkTarget) : Libc.ReadLink(path);

    /// <summary>An absolute path with no link in it. It need not exist.</summary>
    /// <param name="beforeStep">Is told each folder and name on the way, before that name is looked at.</param>
    public static string Resolve(string path, Action<string, string>? beforeStep = null)
    {
        Stack<string> names = [];
        var reached = "";
        void Follow(string next)
        {
            var root = Path.GetPathRoot(next) ?? "";
            reached = root == "" ? reached : root;
            var parts = next[root.Length..].Split(['/', Path.DirectorySeparatorChar]);
            for (var i = parts.Length - 1; i >= 0; i--)
                names.Push(parts[i]);
        }

        Follow(path);
        for (var links = 0; names.TryPop(out var name); )
        {
            if (name == "..")
                reached = Path.GetDirectoryName(reached) ?? reached;
            if (name is "" or "." or "..")
                continue;
            beforeStep?.Invoke(reached, name);
            var entry = Path.Join(reached, name);
            if (TargetOf(entry) is { } target && links++ < MaxLinksInPath)
                Follow(target);
            else
                reached = entry;
        }
        return reached;
    }
}
