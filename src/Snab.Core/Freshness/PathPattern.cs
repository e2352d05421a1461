using Snab.Core.Platform;

namespace Snab.Core.Freshness;

/// <summary>A glob over folders, without braces. By default it is the shell's: see its properties.</summary>
/// <param name="Root">The folder before the first wildcard; the whole path when there is none.</param>
internal sealed record PathPattern(string Root, string[] Parts)
{
    public const string AnyFolders = "**";

    /// <summary>Wildcards take names that start with a dot too.</summary>
    public bool SeesHidden { get; init; }

    /// <summary><c>**</c> goes through links to folders.</summary>
    public bool FollowsLinks { get; init; }

    /// <summary>Folders are among what it finds.</summary>
    public bool FindsFolders { get; init; }

    public bool IsPlain => Parts.Length == 0;

    /// <summary>The pattern takes all that is under a folder, as <c>out/**</c> does.</summary>
    public bool TakesWholeFolder => Parts is [.., AnyFolders] or [.., AnyFolders, "*"];

    /// <summary>The records of git and of snab change by themselves, so no task that saw them would ever be up to date.</summary>
    public static bool IsRecordsFolder(ReadOnlySpan<char> name) => name is ".git" or ".task" or ".snab";

    public static List<PathPattern> Parse(string glob, string folder, SourceSpan span = default) =>
        Braces
            .Expand(WithNamesEscaped(glob, folder), span)
            .FindAll(alternative => alternative != "")
            .ConvertAll(alternative =>
            {
                var parts = WithNamesEscaped(alternative, folder).Split('/');
                var plain = parts.TakeWhile(part => !Glob.HasWildcards(part)).Count();
                var root = plain == 1 && parts[0] == "" ? "/" : string.Join('/', parts[..plain]);
                return new PathPattern(
                    Folders.Resolve(Glob.Unescape(root), folder),
                    [.. parts[plain..].Where(part => part is not ("" or "."))]
                );
            });

    /// <summary>Whether a path fits, without a look at the disk.</summary>
    public bool Matches(string path)
    {
        if (IsPlain || !Folders.Contains(Root, path))
            return IsPlain && ThisSystem.AreSameName(path, Root);
        var names = path[Root.Length..]
            .Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
        return MatchParts(Parts, names, (part, name) => MatchesName(part, name));
    }

    public bool MatchesName(string part, ReadOnlySpan<char> name)
    {
        var isPassedOver = name[0] == '.' && !part.StartsWith('.') && !part.StartsWith(@"\.", StringComparison.Ordinal);
        if (isPassedOver && (!SeesHidden || IsRecordsFolder(name)))
            return false;
        return Glob.Matches(part, name);
    }

    /// <summary>Matches names part by part. A <c>**</c> takes any number of them, and at the end at least one.</summary>
    public static bool MatchParts(
        ReadOnlySpan<string> parts,
        ReadOnlySpan<string> names,
        Func<string, string, bool> matches
    )
    {
        // Whether the parts so far can take exactly the first n names.
        Span<bool> takes = names.Length < 256 ? stackalloc bool[names.Length + 1] : new bool[names.Length + 1];
        takes[0] = true;
        for (var i = 0; i < parts.Length; i++)
        {
            var isDeep = parts[i] == AnyFolders;
            for (var n = 1; isDeep && n <= names.Length; n++)
                takes[n] = takes[n] || (takes[n - 1] && matches("*", names[n - 1]));
            if (isDeep && i < parts.Length - 1)
                continue;
            for (var n = names.Length; n > 0; n--)
                takes[n] = takes[n - 1] && matches(parts[i], names[n - 1]);
            takes[0] = false;
        }
        return takes[^1];
    }

    // Before the first wildcard, [id] or {old,new} is more likely the file or folder of that name, if there is one.
    private static string WithNamesEscaped(string glob, string folder)
    {
        const string Ambiguous = @"[{\";
        if (!glob.AsSpan().ContainsAny(Ambiguous))
            return glob;
        var parts = glob.Split('/');
        var reached = "";
        for (var i = 0; i < parts.Length; i++)
        {
            if (
                parts[i].AsSpan().ContainsAny(Ambiguous)
                && FileStamp.Of(Path.Combine(folder, reached + parts[i])) is not null
            )
                parts[i] = Glob.Escape(parts[i]);
            else if (Glob.HasWildcards(parts[i]))
                break;
            reached += Glob.Unescape(parts[i]) + "/";
        }
        return string.Join('/', parts);
    }
}
