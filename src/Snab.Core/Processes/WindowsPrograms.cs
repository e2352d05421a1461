using Snab.Core.Platform;

namespace Snab.Core.Processes;

/// <summary>Finds programs on Windows, where a name stands for a file with one of several endings.</summary>
internal static class WindowsPrograms
{
    private const string DefaultEndings = ".COM;.EXE;.BAT;.CMD";

    /// <summary>The folder of Git for Windows, or empty.</summary>
    private static string Git => field ??= FindGit() ?? "";

    /// <summary>Looks on the search path, then among the programs that Git's bash adds to it.</summary>
    /// <param name="endings">The value of <c>PATHEXT</c>.</param>
    public static string? Find(string name, string? searchPath, string? endings, string folder)
    {
        string[] gits = Git == "" ? [] : [Path.Join(Git, "bin"), Path.Join(Git, "usr", "bin")];
        var folders = name.AsSpan().ContainsAny('/', '\\') ? [""] : Entries(searchPath).Concat(gits);
        var paths = folders.Select(entry => Path.GetFullPath(Path.Combine(folder, entry, name))).ToList();
        var known = Entries(string.IsNullOrEmpty(endings) ? DefaultEndings : endings);
        IEnumerable<string> Files(string path) =>
            known.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase)
                ? [path]
                : known.Select(ending => path + ending.ToLowerInvariant());
        // A file without an ending, such as the one beside npm.cmd, is a script that only bash can start.
        return paths.SelectMany(Files).Concat(paths).FirstOrDefault(File.Exists);
    }

    /// <param name="name">bash or sh.</param>
    public static string GitShell(string name) =>
        Git != ""
            ? Path.Join(Git, "bin", name + ".exe")
            : throw new SnabException(
                FailureKind.CommandFailed,
                $"the cmd needs {name}, and Git for Windows, which brings it, was not found",
                hint: "install it with 'winget install Git.Git', or set 'shell' to powershell or cmd in the task's own file, as in 'shell: {windows: powershell}'"
            )
            {
                ExitCode = 127,
            };

    private static string[] Entries(string? list) =>
        (list ?? "").Replace("\"", "").Split(';', StringSplitOptions.RemoveEmptyEntries);

    // PATH may have Git's cmd, bin, usr\bin or mingw64\bin.
    private static string? FindGit()
    {
        var besideGit = Entries(Environment.GetEnvironmentVariable("PATH"))
            .Where(entry => Path.IsPathFullyQualified(entry) && File.Exists(Path.Join(entry, "git.exe")))
            .SelectMany(entry => Folders.Upward(Path.TrimEndingDirectorySeparator(entry)).Skip(1).Take(2));
        (string Variable, string Folder)[] usual =
        [
            ("ProgramFiles", "Git"),
            ("ProgramFiles(x86)", "Git"),
            ("LOCALAPPDATA", @"Programs\Git"),
            ("USERPROFILE", @"scoop\apps\git\current"),
        ];
        var installed = usual.Select(place =>
            Folders.FromVariable(place.Variable) is { } root ? Path.Join(root, place.Folder) : null
        );
        return besideGit
            .Concat(installed)
            .FirstOrDefault(folder => folder is not null && File.Exists(Path.Join(folder, "bin", "bash.exe")));
    }
}
