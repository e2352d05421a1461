using System.Text;
using Snab.Cli.Application;
using Snab.Cli.CommandTree;
using Snab.Cli.Completion;
using Snab.Cli.Docs;
using Snab.Cli.Terminal;
using Snab.Core.Diagnostics;
using Snab.Core.Loading;
using Snab.Core.Model;
using Snab.Core.Native;
using Snab.Core.Shells;
using Snab.Core.Storage;

namespace Snab.Cli.Install;

internal static class InstallCommand
{
    public static int Install(CommandContext context)
    {
        var (bundle, name) = (context.Bundle, ProgramName.Of(context.Bundle));
        if (!File.Exists(bundle.Path) || FileLocator.IsOtherRunners(bundle.Path))
            throw new SnabException(
                FailureKind.Other,
                "only a Snabfile or a Taskfile on disk can be installed",
                mend: "run 'snab init', and list a Makefile under 'import'"
            );
        var bin = Path.TrimEndingDirectorySeparator(context["bin-dir"] as string ?? InstallPlaces.DefaultBin());
        var launchers = Array.ConvertAll(Launchers.FileNames(name), file => Path.Join(bin, file));
        if (
            !context.Is("force")
            && Array.Find(launchers, path => OwnFiles.IsForeign(path, Launchers.Mark)) is { } foreign
        )
            throw new SnabException(
                FailureKind.Other,
                $"{foreign} exists, and snab did not write it",
                mend: "choose another --bin-dir or name, or replace it with --force"
            );

        if (OwnFiles.HasMark(launchers[0], Launchers.Mark) && !Launchers.Runs(launchers[0], bundle.Path))
            Say($"{launchers[0]} ran another file until now.");
        Directory.CreateDirectory(bin);
        foreach (var path in launchers)
            AtomicFile.Write(path, OsText.Encode(Launchers.Text(path, name, bundle.Path)), AtomicFile.Executable);
        Say($"Installed {name} as {launchers[0]}");
        var extras = InstallPlaces.Extras(bin, name);
        foreach (var (kind, path) in extras)
            WriteExtra(path, kind == "man" ? ManPage(bundle, name) : Marked(CompletionScripts.For(kind, name), "#"));

        if (!InstallPlaces.SearchPath.Contains(bin))
            Say(
                OperatingSystem.IsWindows()
                    ? $"Add {bin} to your PATH to run it by name."
                    : $"That folder is not on your PATH. Add it with: export PATH={ShellWords.Quote(bin)}:\"$PATH\""
            );
        if (
            extras.TryGetValue("zsh", out var zsh)
            && !zsh.StartsWith("/usr/", StringComparison.Ordinal)
            && Environment.GetEnvironmentVariable("SHELL")?.EndsWith("zsh", StringComparison.Ordinal) == true
        )
            Say(
                $"For completion, put this before compinit in ~/.zshrc: fpath+=({ShellWords.Quote(Path.GetDirectoryName(zsh)!)})"
            );
        return 0;
    }

    public static int Uninstall(CommandContext context)
    {
        var name = ProgramName.Of(context.Bundle);
        var first = Launchers.FileNames(name)[0];
        var bin =
            context["bin-dir"] as string
            ?? InstallPlaces
                .LikelyBins()
                .FirstOrDefault(folder => OwnFiles.HasMark(Path.Join(folder, first), Launchers.Mark))
            ?? InstallPlaces.DefaultBin();
        bin = Path.TrimEndingDirectorySeparator(bin);
        // The launcher goes last, so that a run cut short can be repeated.
        var launchers = Launchers.FileNames(name).Reverse().Select(file => Path.Join(bin, file));
        List<string> paths = [.. InstallPlaces.Extras(bin, name).Values, .. launchers];
        paths.ForEach(path => AtomicFile.RemoveAbandonedDrafts(Path.GetDirectoryName(path)!));
        if (OwnFiles.IsForeign(Path.Join(bin, first), Launchers.Mark))
            throw new SnabException(
                FailureKind.Other,
                $"snab did not write {Path.Join(bin, first)}, so it stays",
                mend: "check --bin-dir"
            );
        if (!File.Exists(Path.Join(bin, first)))
            throw new SnabException(
                FailureKind.Other,
                $"{name} is not installed in {bin}",
                mend: "give the --bin-dir that it was installed with"
            );

        foreach (var path in paths)
        {
            if (!OwnFiles.HasMark(path, Launchers.Mark))
                continue;
            File.Delete(path);
            Say($"Removed {path}");
        }
        return 0;
    }

    private static string ManPage(Bundle bundle, string name) =>
        Marked(
            ManPages
                .Render(new Manual(CommandNode.Root(new Identity(name, bundle.Path), bundle)), isSingleFile: true)
                .Values.Single(),
            ".\\\""
        );

    // On the second line, since zsh reads the first.
    private static string Marked(string text, string comment) =>
        text.Insert(text.IndexOf('\n') + 1, $"{comment} {Launchers.Mark}\n");

    private static void WriteExtra(string path, string text)
    {
        try
        {
            if (OwnFiles.IsForeign(path, Launchers.Mark))
            {
                Say($"  left alone, since snab did not write it: {path}");
                return;
            }
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            AtomicFile.Write(path, Encoding.UTF8.GetBytes(text));
            Say($"  and {path}");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            Say($"  could not write {path}: {e.Message}");
        }
    }

    private static void Say(string line) => Streams.Error.TryWrite(line + "\n");
}
