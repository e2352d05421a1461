using System.CommandLine;

namespace Snab.Cli.CommandTree;

/// <summary>A command line as the library has parsed it. It may have faults, and its values are not checked yet.</summary>
internal sealed record ParsedLine(ParseResult Result, LineNotes Notes)
{
    public CommandNode Root => (CommandNode)Result.RootCommandResult.Command;

    public CommandNode Command => (CommandNode)Result.CommandResult.Command;

    /// <summary>The task's words that no arg declares.</summary>
    public IReadOnlyList<string> ExtraWords =>
        Command.Task is not null && Notes.CliArguments.Count > 0 ? Notes.CliArguments : Result.UnmatchedTokens;

    /// <summary>The first word that the command has no place for.</summary>
    public string? UnexpectedWord
    {
        get
        {
            var refusesExtraWords = Command.Task is null or { ExtraWords: Core.Model.ExtraWords.Refused };
            return refusesExtraWords && Result.UnmatchedTokens is [var extra, ..] ? extra : null;
        }
    }

    /// <summary>Each use of one of snab's own flags, in the caller's order.</summary>
    public IEnumerable<(RunnerFlag Flag, string Word)> RunnerWords()
    {
        Dictionary<Parameter, Queue<string>> unread = new(ReferenceEqualityComparer.Instance);
        foreach (var flag in Notes.Flags.Select(Root.AsRunnerFlag).OfType<RunnerFlag>())
        {
            if (!unread.TryGetValue(flag.Parameter, out var words))
                words = unread[flag.Parameter] = new(WordsOf(flag.Parameter)!);
            yield return (flag, words.Dequeue());
        }
    }

    /// <summary>The words that a flag or an arg was given; null for none.</summary>
    public IReadOnlyList<string>? WordsOf(Parameter parameter)
    {
        var words = Notes.SwitchWords.GetValueOrDefault(parameter)
            ?? ShareOfList(parameter)
            ?? Symbols.WordsOf(parameter, Result.GetResult(Root.Symbols.Of(parameter)));
        return words.Count > 0 ? words : null;
    }

    // `SRC... DEST`: the library gives a list all the words, and none to the args after it.
    private List<string>? ShareOfList(Parameter parameter)
    {
        if (parameter.IsFlag || !Command.Args.SkipLast(1).Any(arg => arg.IsMultiple))
            return null;
        var (words, start) = (Notes.Positionals, 0);
        foreach (var arg in Command.Args)
        {
            var count = arg.IsMultiple ? Math.Max(words.Count - Command.Args.Count + 1, 0) : 1;
            if (arg is { IsRequired: true, HasDefault: false, Env: null })
                count = Math.Max(count, 1);
            if (ReferenceEquals(arg, parameter))
                return [.. words.Skip(start).Take(count)];
            start += count;
        }
        return null;
    }

    /// <summary>The typed value of one of snab's own flags; null when the line gives none.</summary>
    public object? ValueOf(Flag flag)
    {
        if (Notes.Flags.Find(given => Root.AsRunnerFlag(given)?.Flag == flag) is not { } parameter)
            return null;
        if (Notes.SwitchWords.TryGetValue(parameter, out var words))
            return Symbols.ValueOf(parameter, words[^1]);
        return Result.GetResult((Option)Root.Symbols.Of(parameter))!.GetValueOrDefault<object>();
    }

    public T Get<T>(Flag<T> flag) => flag.Read(ValueOf(flag));

    public void RequireValid()
    {
        if (Notes.Faults.Count > 0)
            throw new SnabException(FailureKind.Usage, Notes.Faults);
        if (UnexpectedWord is { } extra)
            throw WordFaults.UnexpectedArgument(Command, extra);
    }
}
