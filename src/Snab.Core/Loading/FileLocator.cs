using Snab.Core.Platform;

namespace Snab.Core.Loading;

internal static class FileLocator
{
    public const string SnabfileName = ".snab.yml";

    private static readonly string[] SnabfileNames = [SnabfileName, ".snab.yaml"];

    private static readonly string[] TaskfileNames =
    [
        "Taskfile.yml",
        "taskfile.yml",
        "Taskfile.yaml",
        "taskfile.yaml",
        "Taskfile.dist.yml",
        "taskfile.dist.yml",
        "Taskfile.dist.yaml",
        "taskfile.dist.yaml",
    ];

    private static readonly string[] MakefileNames = ["GNUmakefile", "makefile", "Makefile"];

    public static FileFormat? FormatByName(string path)
    {
        var name = Path.GetFileName(path);
        if (name.Contains(".snab.", StringComparison.OrdinalIgnoreCase))
            return FileFormat.Snabfile;
        return name.StartsWith("taskfile.", StringComparison.OrdinalIgnoreCase) ? FileFormat.Taskfile : null;
    }

    public static bool IsOtherRunners(string path) =>
        Path.GetFileName(path) is var name && (name == "package.json" || MakefileNames.Contains(name));

    /// <summary>The file itself, or the task file in a folder.</summary>
    public static string? At(string path, FileFormat preferred) =>
        Directory.Exists(path) ? In(path, preferred)
        : File.Exists(path) ? path
        : null;

    public static string[] NamesInFolder(FileFormat preferred) =>
        preferred == FileFormat.Snabfile ? [.. SnabfileNames, .. TaskfileNames] : [.. TaskfileNames, .. SnabfileNames];

    public static string? In(string folder, FileFormat preferred) => First(folder, NamesInFolder(preferred));

    /// <summary>The nearest Taskfile, past any Snabfile on the way.</summary>
    public static string? SearchTaskfile(string start) =>
        OwnedUpward(start).Select(folder => First(folder, TaskfileNames)).FirstOrDefault(found => found is not null);

    public static string? Search(string start, FileFormat preferred)
    {
        foreach (var folder in OwnedUpward(start))
        {
            if (In(folder, preferred) is { } found)
                return found;
        }
        return null;
    }

    /// <summary>The nearest Makefile and package.json. Strays in the home and temporary folders count only there.</summary>
    public static List<string> SearchOtherRunners(string start) =>
        OwnedUpward(start)
            .Where(folder =>
                folder == start
                || (folder != Folders.Home && folder != Path.TrimEndingDirectorySeparator(Path.GetTempPath()))
            )
            .Select(OtherRunnersIn)
            .FirstOrDefault(found => found.Count > 0)
        ?? [];

    public static List<string> OtherRunnersIn(string folder) =>
        [.. new[] { First(folder, MakefileNames), First(folder, ["package.json"]) }.OfType<string>()];

    /// <summary>The Snabfiles above a folder, nearest first.</summary>
    public static IEnumerable<string> SnabfilesAbove(string start) =>
        OwnedUpward(start).Skip(1).Select(folder => First(folder, SnabfileNames)).OfType<string>();

    // A file in someone else's folder further up is not ours to run.
    private static IEnumerable<string> OwnedUpward(string start)
    {
        uint? owner = null;
        foreach (var folder in Folders.Upward(start))
        {
            if (folder != start && FileStamp.Of(folder)?.Owner != (owner ??= FileStamp.Of(start)?.Owner))
                yield break;
            yield return folder;
        }
    }

    private static string? First(string folder, string[] names)
    {
        foreach (var name in names)
        {
            if (File.Exists(Path.Join(folder, name)))
                return Path.Join(folder, name);
        }
        return null;
    }
}
