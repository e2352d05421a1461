namespace Snab.Core.Platform;

internal static class Folders
{
    /// <summary>The working folder as the user's shell spells it, symbolic links kept.</summary>
    public static string Current => field ??= FindCurrent();

    public static string? Home => FromVariable(ThisSystem.IsWindows ? "USERPROFILE" : "HOME");

    /// <summary>The absolute path in an environment variable, if it holds one.</summary>
    public static string? FromVariable(string name) =>
        Environment.GetEnvironmentVariable(name) is { } path && Path.IsPathRooted(path) ? path : null;

    /// <summary>An absolute path with no trailing separator.</summary>
    public static string Resolve(string path, string from) =>
        Path.TrimEndingDirectorySeparator(Path.GetFullPath(path == "" ? "." : path, from));

    /// <param name="spelling">Stands for the home folder, where that must be written in a special way.</param>
    public static string ExpandHome(string path, string? spelling = null) =>
        ThisSystem.WithSlashes(path) is ['~'] or ['~', '/', ..] && (spelling ?? Home) is { } home
            ? home + path[1..]
            : path;

    public static bool Contains(string folder, string path)
    {
        if (
            !path.StartsWith(
                folder,
                ThisSystem.IsWindows ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal
            )
        )
            return false;
        return path.Length == folder.Length
            || Path.EndsInDirectorySeparator(folder)
            || Path.EndsInDirectorySeparator(path.AsSpan(0, folder.Length + 1));
    }

    public static IEnumerable<string> Upward(string folder)
    {
        for (var next = folder; next is not null; next = Path.GetDirectoryName(next))
            yield return next;
    }

    private static string FindCurrent()
    {
        string real;
        try
        {
            real = Directory.GetCurrentDirectory();
        }
        catch (IOException)
        {
            throw new SnabException(
                FailureKind.NoFile,
                "the working folder no longer exists",
                hint: "cd to one that does"
            );
        }
        return
            FromVariable("PWD") is { } spelled
            && spelled != real
            && spelled == Path.GetFullPath(spelled)
            && FileStamp.AreSameFile(spelled, real)
            ? spelled
            : real;
    }

    /// <summary>The folder that a <c>dir</c> names; null when it takes a task's values to tell.</summary>
    public static string? Fixed(RelativePath dir) =>
        dir.Path is { IsLiteral: true, Text: not "" and var text } && !text.Contains('$')
            ? Resolve(ExpandHome(text), dir.Folder)
            : null;
}
