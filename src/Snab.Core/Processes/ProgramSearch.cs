using Snab.Core.Platform;

namespace Snab.Core.Processes;

internal static class ProgramSearch
{
    /// <summary>bash, or sh where there is none. On Windows it is Git's bash, never WSL's.</summary>
    public static string DefaultShell => field ??= ThisSystem.IsWindows ? FindGitBash() : FindUnixShell();

    /// <summary>Looks for a program as a shell in that context would.</summary>
    public static string? Find(string name, ProcessContext context) =>
        Find(name, context.Variable("PATH"), context.Folder);

    public static string? Find(string name, string? searchPath, string folder)
    {
        if (name.Contains('/') || name.Contains(Path.DirectorySeparatorChar))
            return Executable(Path.Combine(folder, name));
        foreach (var entry in (searchPath ?? "/usr/local/bin:/usr/bin:/bin").Split(Path.PathSeparator))
        {
            if (Executable(Path.Combine(folder, entry, name)) is { } found)
                return found;
        }
        return null;
    }

    private static string? Executable(string path)
    {
        const int MayExecute = 1;
        if (ThisSystem.IsWindows)
            return Array.Find([path + ".exe", path + ".cmd", path], File.Exists);
        return Libc.access(path, MayExecute) == 0 && FileStamp.Of(path) is { IsFolder: false } ? path : null;
    }

    private static string? OnPath(string name) =>
        Find(name, Environment.GetEnvironmentVariable("PATH"), Path.DirectorySeparatorChar.ToString());

    private static string FindUnixShell() => OnPath("bash") ?? Executable("/bin/bash") ?? "/bin/sh";

    private static string FindGitBash()
    {
        var besideGit = OnPath("git") is { } git ? Folders.Upward(git).Skip(2).Take(2) : [];
        string[] installs =
        [
            .. besideGit,
            Path.Join(Folders.FromVariable("ProgramFiles"), "Git"),
            Path.Join(Folders.FromVariable("LOCALAPPDATA"), "Programs", "Git"),
        ];
        return Array.Find([.. installs.Select(folder => Path.Join(folder, "bin", "bash.exe"))], File.Exists)
            ?? throw new SnabException(
                FailureKind.Other,
                "no bash was found to run the cmd",
                mend: "install Git for Windows (winget install Git.Git), or set 'shell: pwsh'"
            );
    }
}
