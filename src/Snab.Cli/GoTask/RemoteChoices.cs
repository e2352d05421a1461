using Snab.Cli.Runs;
using Snab.Cli.Server;
using Snab.Core.Loading.Remote;
using static Snab.Cli.GoTask.RemoteFlags;

namespace Snab.Cli.GoTask;

/// <summary>
/// What the command line, <c>TASK_REMOTE_*</c> and <c>.taskrc.yml</c> say about remote files. It is read before those
/// files can explain the line, so it passes over the line's faults; they are reported afterwards.
/// </summary>
internal sealed class RemoteChoices(CommandContext context)
{
    private readonly TaskRc _rc = TaskRc.Of(context);

    public RemoteCopies Copies => new(CopiesFolder());

    private bool IsServing =>
        context.Line.Notes.Has(GoTaskFlags.Server) || context.Line.Command.Builtin == ServeCommand.Command;

    public static RemoteSettings SettingsOf(CommandContext context) => new RemoteChoices(context).Read();

    private RemoteSettings Read()
    {
        var mustDownload = Get(Download, key: null);
        var isContradictory = mustDownload && Get(Offline, key: null);
        var (certificate, key) = (PathOf(Certificate, "cert"), PathOf(Key, "cert-key"));
        var lacksHalf = (certificate is null) != (key is null);
        var settings = new RemoteSettings
        {
            Objection =
                isContradictory ? "--download and --offline cannot be used together"
                : lacksHalf ? "--cert and --cert-key must be given together"
                : null,
            IsOffline = isContradictory || (IsOffline(context) && !mustDownload),
            MustDownload = mustDownload,
            Expiry = Get(Expiry, "cache-expiry") ?? TimeSpan.Zero,
            TrustedHosts =
            [
                .. Words(TrustedHosts, "trusted-hosts")
                    .SelectMany(hosts => hosts.Split(',', StringSplitOptions.TrimEntries)),
            ],
            Tls = new()
            {
                IsInsecure = Get(Insecure, "insecure"),
                AuthorityFile = PathOf(Authority, "cacert"),
                ClientFiles = certificate is null || key is null ? null : (certificate, key),
            },
            Copies = Copies,
            PackedCopies = new RemoteCopies(Path.Join(_rc.Folder, RemoteCopies.PackedFolder)),
            Confirm = Confirmation(),
            Warn = text =>
                DiagnosticRenderer.Print([new Diagnostic(text) { IsWarning = true }], context.Identity.Program),
        };
        return settings with { Timeout = Get(RemoteFlags.Timeout, "timeout") ?? settings.Timeout };
    }

    public static bool IsOffline(CommandContext context) => new RemoteChoices(context).Get(Offline, "offline");

    private Func<string, bool>? Confirmation()
    {
        var preset =
            context.Loaded.Format == FileFormat.Taskfile
                ? _rc.Presets.LastOrDefault(one => one.Flag == RunFlags.Yes)
                : null;
        var word = Words(RunFlags.Yes, key: null).LastOrDefault() ?? preset?.Word;
        if (word is null || !RunFlags.Yes.Read(Symbols.ValueOf(RunFlags.Yes.Parameter, word)))
            return Prompter.IsPossible ? new Prompter().Confirm : null;
        return question =>
        {
            Streams.Error.TryWrite(DiagnosticRenderer.Printable($"{question} [assuming yes]\n"));
            return true;
        };
    }

    // An installed program's folder may be read-only, so a Snabfile's copies are the user's.
    private string? CopiesFolder()
    {
        var folder = Get(CacheDir, "cache-dir");
        if (folder is null && context.Loaded.Format == FileFormat.Taskfile)
            folder = Words(GoTaskFlags.TempDir, key: null).LastOrDefault()
                ?? _rc.Presets.LastOrDefault(one => one.Flag == GoTaskFlags.TempDir)?.Word
                ?? ".task";
        folder = folder is null ? UserCache.Root : Folders.Resolve(Folders.ExpandHome(folder), _rc.Folder);
        return folder is null ? null : Path.Join(folder, "remote");
    }

    // go-task starts a relative path from the caller's folder even in .taskrc.yml, whose own folder is what people mean.
    private string? PathOf(PathName flag, string key)
    {
        if (Get(flag, key) is not { Length: > 0 } written)
            return null;
        var path = Folders.ExpandHome(written);
        var preset = _rc.RemotePresets(flag, key)
            .LastOrDefault(one => one.Word == written && Path.IsPathRooted(one.Source));
        var besideFile = preset is null ? null : Folders.Resolve(path, Path.GetDirectoryName(preset.Source)!);
        return File.Exists(besideFile) ? besideFile : Folders.Resolve(path, Folders.Current);
    }

    /// <param name="key">Its name in <c>.taskrc.yml</c>, if it has one.</param>
    private T Get<T>(Flag<T> flag, string? key) =>
        flag.Read(Words(flag, key).LastOrDefault() is { } word ? Symbols.ValueOf(flag.Parameter, word) : null);

    /// <summary>Each use on the line, or else the strongest preset.</summary>
    private List<string> Words(Flag flag, string? key)
    {
        var isServers = IsSharedWithServer(flag) && IsServing;
        var typed = context
            .Line.RunnerWords()
            .Where(use => use.Flag.Parameter.Name == flag.Parameter.Name && !isServers)
            .Select(use => use.Word)
            .Where(word => ParameterTypes.Objection(flag.Parameter, word) is null)
            .ToList();
        if (
            typed.Count > 0
            || key is null
            || _rc.RemotePresets(flag, key).LastOrDefault() is not { Word: not "" } preset
        )
            return typed;
        return ParameterTypes.Objection(flag.Parameter, preset.Word) is { } objection
            ? throw new Misuse(
                $"invalid value '{preset.Word}' for {flag.Parameter.Display} (from {preset.Source})",
                objection
            )
            : [preset.Word];
    }
}
