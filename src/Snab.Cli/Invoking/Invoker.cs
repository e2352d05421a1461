using Snab.Core.Loading.Remote;

namespace Snab.Cli.Invoking;

/// <summary>Takes a command line from its words to its exit code.</summary>
/// <param name="RemoteSettingsOf">Works on a line with faults too, since its commands may be in a remote file.</param>
internal sealed record Invoker(
    Identity Identity,
    Func<FileFormat, FormatBehaviour> BehaviourOf,
    Func<CommandContext, RemoteSettings> RemoteSettingsOf
)
{
    /// <summary>Where the file is, unless the words say otherwise.</summary>
    public BundleSource? Source { get; init; }

    public int Run(IReadOnlyList<string> words) =>
        new FailureReport(Identity, new FailureWording()).Guard(() =>
        {
            var context = WithFetchedFiles(Read(words));
            return context.Report.Guard(() => Invoke(context));
        });

    /// <summary>
    /// Only the file can say which words are snab's flags, and those may then name another file. Of remote files it
    /// takes the trusted copies, so it needs no network.
    /// </summary>
    public CommandContext Read(IReadOnlyList<string> words)
    {
        var first = ReadWithCopies(words, Source ?? BundleSource.Guess(Identity, words));
        // In `snab lib deploy -d out`, the flag may be that of a command which is not fetched yet.
        var mayBeCommands = first.Source.Remote?.HasGaps == true && first.Loaded.Format == FileFormat.Snabfile;
        if (mayBeCommands && words is [[not '-', ..], ..])
            return first;
        return first.Source.OtherOn(first.Line) is { } named ? ReadWithCopies(words, named) : first;
    }

    private CommandContext ReadWithCopies(IReadOnlyList<string> words, BundleSource source)
    {
        var context = Read(words, source);
        if (context.Loaded.Failure?.Kind != FailureKind.RemoteFile || source.Remote is not null)
            return context;
        var settings = RemoteSettingsOf(context) with { UsesOnlyCopies = true, MustDownload = false };
        return Read(words, source with { Remote = new RemoteFiles(settings) });
    }

    private CommandContext WithFetchedFiles(CommandContext context)
    {
        if (context.Source.Remote is not { Settings.UsesOnlyCopies: true } copies)
            return context;
        var needsNoFile =
            ActionOf(context.Line).Precedence == Precedence.FlagThatNeedsNoFile
            || context.Line.Command.Builtin is { StaysOffline: true };
        var settings = RemoteSettingsOf(context);
        if (needsNoFile || !(copies.WantsNetwork || settings.MustDownload))
            return context;
        return Read(context.Words, context.Source with { Remote = new RemoteFiles(settings) });
    }

    private CommandContext Read(IReadOnlyList<string> words, BundleSource source)
    {
        var loaded = source.Load();
        // Without a file any flag may be meant, and a Taskfile has them all.
        var behaviour = BehaviourOf(loaded.Bundle?.Format ?? FileFormat.Taskfile);
        return new CommandContext
        {
            Invoker = this with { Source = source },
            Words = words,
            Loaded = loaded,
            Line = GnuWords.Parse(() => CommandNode.RootOf(Identity, loaded.Bundle, behaviour), words),
            EnableDefaultExceptionHandler = false,
        };
    }

    private int Invoke(CommandContext context)
    {
        var (loaded, line) = (context.Loaded, context.Line);
        if (loaded.Failure is not null && context.Behaviour.MayMeanTheFile(line))
            throw loaded.Failure;
        context.Report.Command = line.Command;
        if (loaded.Bundle is { HasRemoteFiles: true } && RemoteSettingsOf(context).Objection is { } objection)
            throw new Misuse(objection);
        if (line.Command.Builtin is not { PrintsWarnings: true })
            DiagnosticRenderer.Print(loaded.Bundle?.Warnings ?? [], Identity.Program);

        var action = ActionOf(line);
        if (action.Precedence != Precedence.Help)
            context.Report.Settings = context.Settings;
        line.Command.Action = action;
        return line.Result.Invoke(context);
    }

    // The library would take the last flag that has an action, even `--list=false`.
    private static CommandAction ActionOf(ParsedLine line)
    {
        var chosen = (CommandAction)line.Command.Action!;
        foreach (var flag in line.Root.Grammar.RunnerFlags)
        {
            var goesFirst = flag.Action is CommandAction action && action.Precedence < chosen.Precedence;
            if (goesFirst && line.ValueOf(flag.Flag) is not (null or false))
                chosen = (CommandAction)flag.Action!;
        }
        return chosen;
    }
}
