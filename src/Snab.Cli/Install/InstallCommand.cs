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
        new("uninstall", "Remove what install wrote", Uninstall)
        {
            Flags = [BinDir, ForceRemoval],
            StaysOffline = true,
        },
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
        var launcher = Path.Join(bin, Launchers.FileName(name));
        var file = FileToRun(context);
        var isInPlace = FileStamp.AreSameFile(launcher, file);
        if (!isInPlace && Launchers.IsForeign(launcher) && !context.Get(Force))
            throw new Refusal(
                $"{launcher} exists, and snab did not write it",
                "choose another --bin-dir or name, or replace it with --force"
            );

        if (InstalledIn(bin, name) is { } earlier && Launchers.FileOf(earlier) != file)
            Say($"{earlier} ran another file until now.");
        if (!isInPlace)
            Launchers.Write(launcher, name, file);
        foreach (var old in OldLaunchers(bin, name).Where(Launchers.IsOurs))
            File.Delete(old);
        Say($"Installed {name} as {launcher}");
        var extras = InstallPlaces.Extras(bin, name);
        foreach (var extra in extras)
        {
            if (Unless.Refused(() => WriteExtra(extra.Path, TextOf(extra, context, name))) is { } reason)
                Say($"  could not write {extra.Path}: {reason}");
        }

        if (!InstallPlaces.SearchPath.Any(folder => FileStamp.AreSameFile(folder, bin)))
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
        string? OtherFile(string folder) => Launchers.OtherFileOf(InstalledIn(folder, name)!, FileToRun(context));
        var ownFirst = InstallPlaces
            .LikelyBins()
            .Where(folder => InstalledIn(folder, name) is not null)
            .OrderBy(folder => OtherFile(folder) is not null);
        var found = context.Get(BinDir) ?? ownFirst.FirstOrDefault();
        var bin = Path.TrimEndingDirectorySeparator(found ?? InstallPlaces.DefaultBin());
        var launcher = InstalledIn(bin, name) ?? Path.Join(bin, Launchers.FileName(name));
        // The launcher goes last, so that a run cut short can be repeated.
        List<string> paths =
        [
            .. InstallPlaces.Extras(bin, name).Select(extra => extra.Path),
            .. OldLaunchers(bin, name),
            launcher,
        ];
        paths.ForEach(path => AtomicFile.RemoveAbandonedDrafts(Path.GetDirectoryName(path)!));
        var isInPlace = FileStamp.AreSameFile(launcher, FileToRun(context));
        if (!isInPlace && Launchers.IsForeign(launcher))
            throw new Refusal($"snab did not write {launcher}, so it stays", "check --bin-dir");
        if (!File.Exists(launcher))
            throw new Refusal($"{name} is not installed in {bin}", "give the --bin-dir that it was installed with");
        if (!isInPlace && OtherFile(bin) is { } other && !context.Get(ForceRemoval))
            throw new Refusal(
                $"{launcher} runs another project's file, {other}, so it stays",
                "uninstall it from there, or give --force"
            );

        foreach (var path in paths.Where(Launchers.IsOurs))
        {
            Launchers.Remove(path);
            Say($"Removed {path}");
        }
    }

    // A packed program's files are in the cache, which is pruned. The program may itself lie where its launcher would.
    private static string FileToRun(CommandContext context) =>
        context.Identity.IsPacked ? Environment.ProcessPath! : context.Bundle.Path;

    private static IEnumerable<string> OldLaunchers(string bin, string name) =>
        Launchers.OldFileNames(name).Select(file => Path.Join(bin, file));

    /// <summary>The launcher that snab wrote into the folder, or null.</summary>
    private static string? InstalledIn(string bin, string name) =>
        OldLaunchers(bin, name).Append(Path.Join(bin, Launchers.FileName(name))).LastOrDefault(Launchers.IsOurs);

    private static string TextOf(Extra extra, CommandContext context, string name)
    {
        if (extra.Shell is { } shell)
            return Marked(CompletionScripts.For(shell, name, context.Bundle.RootTask is not null), "#");
        var pages = ManPages.Render(new Manual(context.Bundle, context.Behaviour), isSingleFile: true);
        return Marked(pages.Values.Single(), ".\\\"");
    }

    // On the second line, since zsh reads the first.
    private static string Marked(string text, string comment) =>
        text.Insert(text.IndexOf('\n') + 1, $"{comment} {Launchers.Mark}\n");

    private static void WriteExtra(string path, string text)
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

    private static void Say(string line) => Streams.Error.TryWrite(line + "\n");
}
