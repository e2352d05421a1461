namespace Snab.Cli.Invoking;

/// <summary>Takes a command line from its words to its exit code.</summary>
/// <param name="Source">Where the file is, unless the words say otherwise.</param>
internal sealed record Invoker(Identity Identity, Func<FileFormat, Manners> MannersOf, BundleSource? Source = null)
{
    public int Run(IReadOnlyList<string> words) =>
        new FailureReport(Identity, new FailureWording()).Guard(() =>
        {
            var context = Read(words);
            return context.Report.Guard(() => Invoke(context));
        });

    /// <summary>Only the file can say which words are snab's flags, and those may then name another file.</summary>
    public CommandContext Read(IReadOnlyList<string> words)
    {
        var first = Read(words, Source ?? BundleSource.Guess(Identity, words));
        var named = BundleSource.From(first.Line);
        return named == new BundleSource() || named == first.Source ? first : Read(words, named);
    }

    private CommandContext Read(IReadOnlyList<string> words, BundleSource source)
    {
        var loaded = source.Load();
        // Without a file any flag may be meant, and a Taskfile has them all.
        var manners = MannersOf(loaded.Bundle?.Format ?? FileFormat.Taskfile);
        return new CommandContext
        {
            Invoker = this with { Source = source },
            Words = words,
            Loaded = loaded,
            Line = GnuWords.Parse(() => CommandNode.RootOf(Identity, loaded.Bundle, manners), words),
            EnableDefaultExceptionHandler = false,
        };
    }

    private int Invoke(CommandContext context)
    {
        var (loaded, line) = (context.Loaded, context.Line);
        if (loaded.Failure is not null && context.Manners.MayMeanTheFile(line))
            throw loaded.Failure;
        context.Report.Command = line.Command;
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
