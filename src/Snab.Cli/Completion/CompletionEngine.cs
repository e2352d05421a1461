using Snab.Cli.Application;
using Snab.Cli.CommandTree;
using Snab.Cli.Help;
using Snab.Core.Model;

namespace Snab.Cli.Completion;

/// <param name="Word">The whole word, unquoted. A folder ends in a slash.</param>
internal sealed record Candidate(string Word, string Description = "");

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
    public static Completions Complete(
        Identity identity,
        IReadOnlyList<string> before,
        string current,
        BundleSource? source = null
    )
    {
        var reading = Reading.Of(identity, before, source);
        var found = Find(reading, current);
        // The protocol is one candidate a line, with a tab before the description.
        return found with
        {
            Candidates =
            [
                .. found
                    .Candidates.Where(candidate =>
                        candidate.Word.StartsWith(current, StringComparison.Ordinal)
                        && !candidate.Word.Any(char.IsControl)
                    )
                    .DistinctBy(candidate => candidate.Word),
            ],
        };
    }

    private static Completions Find(Reading reading, string current)
    {
        var (line, command) = (reading.Line, reading.Line.Command);
        if (line.AwaitingValue is { } awaited)
            return ValueCandidates.For(awaited, current, line);
        if (line.HasUnknownCommand)
            return Completions.None;
        if (!line.IsPastFlags && current.StartsWith('-'))
            return current.Split('=', 2) is [var name, var value]
                ? AttachedValue(name, value, line)
                : new Completions([.. Flags(line, current)]);
        if (command is { IsBuiltin: true, Word: "help" })
            return new Completions([
                .. Commands(line.Positionals.Aggregate((CommandNode?)reading.Root, (node, word) => node?.Find(word))),
            ]);

        List<Candidate> commands = line is { Positionals: [], IsPastFlags: false }
            ? [.. Commands(command, hasBuiltins: line.TaskNames.Count == 0), .. NestedNames(command, current)]
            : [];
        var arg = command.Args.ElementAtOrDefault(line.Positionals.Count)
            ?? (command.Args is [.., { IsMultiple: true } last] ? last : null);
        var takesAnything =
            command.Task?.ExtraWords is ExtraWords.Appended or ExtraWords.PassedThrough
            || (command.TakesTaskNames && line.IsPastFlags);
        var values =
            arg is not null ? ValueCandidates.For(arg, current, line)
            : takesAnything && commands.Count == 0 ? ValueCandidates.Paths(PathKind.Files, current)
            : Completions.None;
        return commands.Count == 0 ? values : new Completions([.. commands, .. values.Candidates]);
    }

    private static IEnumerable<Candidate> Commands(CommandNode? parent, bool hasBuiltins = true) =>
        (parent?.Children ?? [])
            .Where(child => child.IsListed && (hasBuiltins || !child.IsBuiltin) && !child.Word.Contains('*'))
            .Select(child => new Candidate(child.Word, CommandList.Describe(child)));

    private static IEnumerable<Candidate> NestedNames(CommandNode command, string current) =>
        command.Parent is null && current.Contains(':')
            ? command
                .Descendants()
                .Where(node => !node.Word.Contains('*'))
                .Select(node => new Candidate(node.Task!.Name, CommandList.Describe(node)))
            : [];

    private static IEnumerable<Candidate> Flags(ScannedLine line, string current)
    {
        var command = line.Command;
        foreach (var flag in command.AllFlags.Where(flag => !flag.IsHidden && flag.Deprecation is null))
        {
            var isRunners = command.IsRunnerFlag(flag);
            if (isRunners && command.Identity.IsInstalled && !RunnerFlags.IsForBundleUsers(flag))
                continue;
            // A command's own flags would drown among snab's, which are offered once a letter is typed.
            if (isRunners && command.Parent is not null && current.Length <= 2 && flag.Name != "help")
                continue;
            yield return new Candidate(flag.Display, flag.Usage ?? "");
            if (
                flag.Type == ParameterType.Bool
                && !isRunners
                && current.StartsWith("--no", StringComparison.Ordinal)
                && !flag.Name.StartsWith("no-", StringComparison.Ordinal)
            )
                yield return new Candidate($"--no-{flag.Name}", flag.Usage ?? "");
            if (flag.Shorthand is { } letter)
                yield return new Candidate($"-{letter}", flag.Usage ?? "");
        }
    }

    private static Completions AttachedValue(string name, string value, ScannedLine line)
    {
        if (line.Command.AllFlags.FirstOrDefault(flag => flag.Display == name) is not { } flag)
            return Completions.None;
        var values = ValueCandidates.For(flag, value, line);
        return values with
        {
            Candidates = values.Candidates.ConvertAll(candidate =>
                candidate with
                {
                    Word = $"{name}={candidate.Word}",
                }
            ),
        };
    }
}
