using System.IO.Hashing;
using Snab.Core.Notation;
using Snab.Core.Platform;
using Snab.Core.Processes;

namespace Snab.Core.Running.Preparing;

/// <summary>Gives a Taskfile's scripts snab under the name <c>task</c>, where nothing on PATH has that name.</summary>
internal static class TaskCommand
{
    public const string Name = "task";

    /// <summary>The words with which a launcher has snab behave as go-task: a program's name, and no file.</summary>
    private const string LauncherWords = $"--bundle {Name} ''";

    private static readonly Lazy<string?> Folder = new(WriteLauncher);

    /// <summary>The word by which snab was started. The launcher starts it by its path, but is called <c>task</c>.</summary>
    public static string CalledAs => ThisProgram.Words is [_, "--bundle", Name, "", ..] ? Name : ThisProgram.Words[0];

    public static ProcessContext AddTo(ProcessContext context)
    {
        if (context.Variable("PATH") is not { } path || ProgramSearch.Find(Name, context) is not null)
            return context;
        return Folder.Value is { } folder ? context.With("PATH", path + Path.PathSeparator + folder) : context;
    }

    // A script and not a link, since a packed program under any name is still that program.
    private static string? WriteLauncher()
    {
        if (Environment.ProcessPath is not { } snab)
            return null;
        var script = OsText.Encode($"#!/bin/sh\nexec {ShellWords.Quote(snab)} {LauncherWords} \"$@\"\n");
        var name = $"{XxHash3.HashToUInt64(script):x16}";
        // Most cmds never call `task`, so they must run even where the launcher cannot be written.
        return Unless.Unavailable(() => WriteInto(UserCache.Root, name, script))
            ?? Unless.Unavailable(() => WriteInto(PrivateTemporaryFolder.Find(), name, script));
    }

    private static string? WriteInto(string? root, string name, byte[] script)
    {
        if (root is null)
            return null;
        var folder = Path.Join(root, "task-command", name);
        if (File.Exists(Path.Join(folder, Name)))
            return folder;
        UserCache.CreatePrivateFolder(root);
        Directory.CreateDirectory(folder);
        AtomicFile.Write(Path.Join(folder, Name), script, AtomicFile.Executable);
        return folder;
    }
}
