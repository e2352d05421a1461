using Snab.Cli.Help;
using Snab.Cli.Runs;

namespace Snab.Cli.Completion;

/// <param name="Paths">Set when the candidates are file names, which some shells prefer to list themselves.</param>
internal sealed record Completions(List<Candidate> Candidates, PathKind? Paths = null)
{
    public static Completions None => new([]);
}

internal enum PathKind
{
    Files,
    Folders,
}

/// <summary>What can stand at the end of a command line, for every shell and the REPL.</summary>
internal static class CompletionEngine
{
    /// <param name="before">The finished words, without the program's name.</param>
    public static Completions Complete(Invoker invoker, IReadOnlyList<string> before, string current) =>
        Fitting(Find(invoker.Read(before).Line, current), current);

    public static Completions Fitting(Completions found, string current)
    {
        // The protocol is one candidate a line, with a tab before the description.
        var fitting = found.Candidates.Where(candidate =>
            candidate.Word.StartsWith(current, StringComparison.Ordinal) && !candidate.Word.Any(char.IsControl)
        );
        return found with { Candidates = [.. fitting.DistinctBy(candidate => candidate.Word)] };
    }

    private static Completions Find(ParsedLine line, string current)
    {
        var (notes, command) = (line.Notes, line.Command);
        if (
            notes.AwaitingValue is { } flag
            && command.AsRunnerFlag(flag)?.Flag == RunFlags.Each
            && command.Bundle is { } bundle
        )
            return new([.. NamedTasks.OfMembers(bundle).Select(name => new Candidate(name, ""))]);
        if (notes.AwaitingValue is { } awaited)
            return ValueCandidates.For(awaited, current, line);
        if (notes.HasUnknownCommand)
            return Completions.None;
        if (!notes.IsPastFlags && current.StartsWith('-'))
            return current.Contains('=') ? AttachedValue(line, current) : new([.. Flags(command, current)]);
        if (command.Builtin == HelpCommand.Command)
        {
            var topic = notes.Positionals.Aggregate((CommandNode?)line.Root, (node, word) => node?.Find(word));
            return new(Offer(topic?.Commands ?? [], node => WordFor(node, current)));
        }

        var commands = notes.IsPastFlags || notes.Positionals.Count > 0 ? [] : Commands(notes, current);
        var values = Values(line, current, offersCommands: commands.Count > 0);
        return commands.Count == 0 ? values : new([.. commands, .. values.Candidates]);
    }

    private static List<Candidate> Commands(LineNotes notes, string current)
    {
        var command = notes.Command;
        if (command is { Parent: null, Bundle: { Members.Count: > 0 } bundle } && current.StartsWith(':'))
            return Offer(CommandNode.RootOfWhole(command.Identity, bundle, command.Grammar).Descendants(), node =>
                ":" + node.Task!.Name
            );
        var children = command.Commands.Where(child => !child.IsBuiltin || notes.TaskNames.Count == 0);
        var nested = command.Parent is null && current.Contains(':') ? command.Descendants() : [];
        // After a command that takes no args, snab takes another. They wait for a letter, to leave the subcommands in view.
        var mayGoOn =
            command is
            {
                Parent: not null,
                Identity.IsInstalled: false,
                Task: { HasWork: true, Args: [], ExtraWords: ExtraWords.Refused }
            };
        if (mayGoOn && current != "" && !command.Grammar.IsFlat)
            children = children.Concat(
                command.Root.Commands.Where(next => next.Task is { Args: [], ExtraWords: ExtraWords.Refused })
            );
        return [.. Offer(children, node => WordFor(node, current)), .. Offer(nested, node => node.Task!.Name)];
    }

    // An alias is offered only where the name does not fit, so that no command is listed twice.
    private static string NameOrAlias(string name, IEnumerable<string> aliases, string current) =>
        aliases.Prepend(name).FirstOrDefault(word => word.StartsWith(current, StringComparison.Ordinal)) ?? name;

    private static string WordFor(CommandNode command, string current) =>
        NameOrAlias(
            command.Word,
            command.IsBuiltin ? [] : command.AliasWords.Where(alias => !alias.Contains('*')),
            current
        );

    private static List<Candidate> Offer(IEnumerable<CommandNode> commands, Func<CommandNode, string> wordOf) =>
        [
            .. commands
                .Where(command => command.IsListed && command.Task?.Deprecation is null && !command.Word.Contains('*'))
                .Select(command => new Candidate(wordOf(command), CommandList.Describe(command))),
        ];

    private static Completions Values(ParsedLine line, string current, bool offersCommands)
    {
        var (notes, command) = (line.Notes, WithDefault(line.Command));
        // From a list on, the word may be one more of its items or a later arg.
        var first = Math.Min(notes.Positionals.Count, command.Args.TakeWhile(arg => !arg.IsMultiple).Count());
        var args = command.Args.Take(notes.Positionals.Count + 1).Skip(first);
        if (args.Select(arg => ValueCandidates.For(arg, current, line)).ToList() is [var only, .. var others] all)
            return others.Count == 0 ? only : new([.. all.SelectMany(one => one.Candidates)], only.Paths);
        var takesAnything =
            command.Task?.ExtraWords is ExtraWords.Appended or ExtraWords.PassedThrough
            || (command.TakesTaskNames && notes.IsPastFlags);
        return takesAnything && !offersCommands ? ValueCandidates.Paths(PathKind.Files, current) : Completions.None;
    }

    /// <summary>The default task's flags and args may stand where its name would.</summary>
    private static CommandNode WithDefault(CommandNode command) =>
        !command.Grammar.IsFlat && command.DefaultTask is { } match ? command.Node(match) : command;

    private static IEnumerable<Parameter> FlagsAt(CommandNode command) =>
        WithDefault(command).Flags.Concat(command.AllFlags);

    private static IEnumerable<Candidate> Flags(CommandNode command, string current)
    {
        var least = command.Identity.IsInstalled ? Prominence.InstalledProgramsHelp : Prominence.SnabsHelp;
        // A command's own flags would drown among snab's, which are offered once a letter is typed.
        if ((command.Parent is not null || command.Task is not null) && current.Length <= 2)
            least = Prominence.EveryHelp;
        var wantsNegations = current.StartsWith("--no", StringComparison.Ordinal);
        foreach (var flag in FlagsAt(command).Where(flag => !flag.IsHidden && flag.Deprecation is null))
        {
            var runners = command.AsRunnerFlag(flag);
            if (runners?.Flag.Prominence < least && runners.Flag.MattersTo?.Invoke(command) != true)
                continue;
            var spelling = NameOrAlias(flag.Display, flag.Aliases.Select(alias => "--" + alias), current);
            yield return new Candidate(spelling, flag.Usage ?? "");
            var isNegatable = flag.Type == ParameterType.Bool && !flag.Name.StartsWith("no-", StringComparison.Ordinal);
            if (wantsNegations && isNegatable && runners is null)
                yield return new Candidate($"--no-{flag.Name}", flag.Usage ?? "");
            if (flag.Shorthand is { } letter)
                yield return new Candidate($"-{letter}", flag.Usage ?? "");
        }
    }

    private static Completions AttachedValue(ParsedLine line, string current)
    {
        var parts = current.Split('=', 2);
        var isLong = parts[0].StartsWith("--", StringComparison.Ordinal);
        if (!isLong || FlagsAt(line.Command).FirstOrDefault(flag => flag.IsCalled(parts[0][2..])) is not { } flag)
            return Completions.None;
        var values = ValueCandidates.For(flag, parts[1], line);
        var words = values.Candidates.ConvertAll(value => value with { Word = $"{parts[0]}={value.Word}" });
        return values with { Candidates = words };
    }
}
