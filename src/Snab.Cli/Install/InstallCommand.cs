using Snab.Cli.Completion;
using Snab.Cli.Docs;
using Snab.Core.Loading;

namespace Snab.Cli.Install;

internal static class InstallCommand
{
    private static readonly PathName BinDir = new(
        "bin-dir",
        "The folder for the launcher; by default /usr/local/bin if writable, else ~/.local/bin"
    );

    private static readonly Switch Force = new("force", OwnFiles.ForceUsage);

    private static readonly Switch ForceRemoval = new("force", "Remove it even when it runs another project's file");

    public static readonly BuiltinCommand[] Commands =
    [
        new("install", "Install the program under its own name, with completion and a man page", Install)
        {
            Flags = [BinDir, Force],
        },
        new("uninstall", "Remove what install wrote", Uninstall) { Flags = [BinDir, ForceRemoval] },
    ];

    private static void Install(CommandContext context)
    {
        var (bundle, name) = (context.Bundle, ProgramName.Of(context.Bundle));
        if (!File.Exists(bundle.Path) || FileLocator.IsOtherRunners(bundle.Path))
            throw new Refusal(
                "only a Snabfile or a Taskfile on disk can be installed",
                "run 'snab init', and list a Makefile under 'import'"
            );
        var bin = Path.TrimEndingDirectorySeparator(context.Get(BinDir) ?? InstallPlaces.DefaultBin());
        var launchers = Array.ConvertAll(Launchers.FileNames(name), file => Path.Join(bin, file));
        var foreign = Array.Find(launchers, path => OwnFiles.IsForeign(path, Launchers.Mark));
        if (foreign is not null && !context.Get(Force))
            throw new Refusal(
                $"{foreign} exists, and snab did not write it",
                "choose another --bin-dir or name, or replace it with --force"
            );

        if (OwnFiles.HasMark(launchers[0], Launchers.Mark) && !Launchers.Runs(launchers[0], bundle.Path))
            Say($"{launchers[0]} ran another file until now.");
        Directory.CreateDirectory(bin);
        foreach (var path in launchers)
            AtomicFile.Write(path, OsText.Encode(Launchers.Text(path, name, bundle.Path)), AtomicFile.Executable);
        Say($"Installed {name} as {launchers[0]}");
        var extras = InstallPlaces.Extras(bin, name);
        foreach (var extra in extras)
            WriteExtra(extra.Path, TextOf(extra, context, name));

        if (!InstallPlaces.SearchPath.Contains(bin))
            Say(
                ThisSystem.IsWindows
                    ? $"Add {bin} to your PATH to run it by name."
                    : $"That folder is not on your PATH. Add it with: export PATH={ShellWords.Quote(bin)}:\"$PATH\""
            );
        AdviseOnTab(extras);
    }

    // fish finds its script by itself. Where the user's shell is none of the three, either may be used.
    private static void AdviseOnTab(List<Extra> extras)
    {
        var login = Path.GetFileName(Environment.GetEnvironmentVariable("SHELL"));
        if (login is not ("zsh" or "fish") && extras.Find(extra => extra.Shell == Shell.Bash) is { } bash)
        {
            Say("For Tab in bash, open a new shell. Without the bash-completion package, put this in ~/.bashrc:");
            Say($"  source {ShellWords.Quote(bash.Path)}");
        }
        if (login is not ("bash" or "fish") && extras.Find(extra => extra.Shell == Shell.Zsh) is { } zsh)
        {
            Say("For Tab in zsh, put this in ~/.zshrc, before any other compinit, and open a new shell:");
            Say($"  fpath+=({ShellWords.Quote(Path.GetDirectoryName(zsh.Path)!)}); autoload -Uz compinit; compinit");
        }
    }

    private static void Uninstall(CommandContext context)
    {
        var name = ProgramName.Of(context.Bundle);
        var first = Launchers.FileNames(name)[0];
        bool HasLauncher(string folder) => OwnFiles.HasMark(Path.Join(folder, first), Launchers.Mark);
        string? OtherFile(string folder) => Launchers.OtherFileOf(Path.Join(folder, first), context.Bundle.Path);
        var ownFirst = InstallPlaces.LikelyBins().Where(HasLauncher).OrderBy(folder => OtherFile(folder) is not null);
        var found = context.Get(BinDir) ?? ownFirst.FirstOrDefault();
        var bin = Path.TrimEndingDirectorySeparator(found ?? InstallPlaces.DefaultBin());
        // The launcher goes last, so that a run cut short can be repeated.
        var launchers = Launchers.FileNames(name).Reverse().Select(file => Path.Join(bin, file));
        List<string> paths = [.. InstallPlaces.Extras(bin, name).Select(extra => extra.Path), .. launchers];
        paths.ForEach(path => AtomicFile.RemoveAbandonedDrafts(Path.GetDirectoryName(path)!));
        if (OwnFiles.IsForeign(Path.Join(bin, first), Launchers.Mark))
            throw new Refusal($"snab did not write {Path.Join(bin, first)}, so it stays", "check --bin-dir");
        if (!File.Exists(Path.Join(bin, first)))
            throw new Refusal($"{name} is not installed in {bin}", "give the --bin-dir that it was installed with");
        if (OtherFile(bin) is { } other && !context.Get(ForceRemoval))
            throw new Refusal(
                $"{Path.Join(bin, first)} runs another project's file, {other}, so it stays",
                "uninstall it from there, or give --force"
            );

        foreach (var path in paths.Where(path => OwnFiles.HasMark(path, Launchers.Mark)))
        {
            File.Delete(path);
            Say($"Removed {path}");
        }
    }

    private static string TextOf(Extra extra, CommandContext context, string name)
    {
        if (extra.Shell is { } shell)
            return Marked(CompletionScripts.For(shell, name, context.Bundle.RootTask is not null), "#");
        var pages = ManPages.Render(new Manual(context.Bundle, context.Manners), isSingleFile: true);
        return Marked(pages.Values.Single(), ".\\\"");
    }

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
