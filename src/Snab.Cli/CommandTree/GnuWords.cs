using System.Globalization;
using Snab.Cli.Application;
using Snab.Core.Diagnostics;
using Snab.Core.Model;

namespace Snab.Cli.CommandTree;

/// <summary>
/// Reads words by GNU's habits. This is the seam before System.CommandLine, whose own differ: its bools take the
/// next word, it splits at colons, and it has no <c>--no-flag</c> and no end of flags at a command.
/// </summary>
internal sealed class GnuWords
{
    private readonly ScannedLine _line;
    private readonly IReadOnlyList<string> _words;
    private int _at;

    private GnuWords(CommandNode root, IReadOnlyList<string> words) => (_line, _words) = (new ScannedLine(root), words);

    private CommandNode Command => _line.Command;

    // A Taskfile's task that has flags but no args keeps go-task's NAME=value and -- CLI_ARGS.
    private bool FollowsGoTask =>
        Command.TakesTaskNames
        || Command is { Parent.TakesTaskNames: true, Task: { Args: [], ExtraWords: ExtraWords.Refused } };

    public static ScannedLine Scan(CommandNode root, IReadOnlyList<string> words)
    {
        var scanner = new GnuWords(root, words);
        while (scanner._at < words.Count)
            scanner.ScanWord(words[scanner._at++]);
        return scanner._line;
    }

    private void ScanWord(string word)
    {
        if (_line.IsPastFlags)
            (FollowsGoTask ? _line.CliArguments : _line.Positionals).Add(word);
        else if (word == "--")
            _line.IsPastFlags = true;
        else if (word is ['-', '-', ..])
            ScanLongFlag(word);
        else if (word is ['-', _, ..] && !IsNegativeNumber(word))
            ScanShortFlags(word);
        else
            ScanPositional(word);
    }

    private bool IsNegativeNumber(string word) =>
        word is [_, >= '0' and <= '9', ..] or [_, '.', >= '0' and <= '9', ..]
        && !Command.AllFlags.Any(flag => flag.Shorthand == word[1]);

    private void ScanPositional(string word)
    {
        if (
            Command.Parent is null
            && _line.TaskNames.Count == 0
            && _at < _words.Count
            && Command.OriginBefore(word, _words[_at]) is { } origin
        )
            Enter(origin);
        else if (FollowsGoTask && word.Split('=', 2) is [not "" and var name, var value])
            _line.Assignments.Add(new(name, value));
        else if (Command.TakesTaskNames)
            ScanTaskName(word);
        else if (_line.Positionals.Count == 0 && !_line.HasUnknownCommand && Command.Find(word) is { } child)
            Enter(child);
        else if (Command.Args.Count > 0 || Command.Task is { HasWork: true } || Command.Children.Count == 0)
            _line.Positionals.Add(word);
        else if (!_line.HasUnknownCommand)
            ReportUnknownCommand(word);
    }

    private void ScanTaskName(string word)
    {
        var isTaken =
            _line.TaskNames.Count > 0
            || _line.RunnerWord("init") is not null
            || Command.Bundle?.Tasks.Named(word) is not null;
        if (Command.Find(word) is { } child && (child.Task?.TakesWords ?? !isTaken))
            Enter(child);
        else
            _line.TaskNames.Add(word);
    }

    private void Enter(CommandNode child)
    {
        foreach (
            var (flag, _) in _line.Flags.Where(given =>
                Command.Task is not null && !given.Flag.IsPersistent && Command.Flags.Contains(given.Flag)
            )
        )
            Report($"{flag.Display} is a flag of '{Command.Word}', not of '{child.Word}'", "leave it out");
        _line.Command = child;
        if (child.Task is not { ExtraWords: ExtraWords.PassedThrough } task)
            return;
        _line.IsPastFlags = true;
        // Habit puts a -- before the words for a script of npm's.
        if (task.ImportedFrom is not null && _at < _words.Count && _words[_at] == "--")
            _at++;
    }

    private void ScanLongFlag(string word)
    {
        var parts = word[2..].Split('=', 2);
        var (name, value) = (parts[0], parts.ElementAtOrDefault(1));
        if (FindFlag(flag => flag.Name == name || IsNegation(flag, name)) is not { } found)
            ReportUnknownFlag("--" + name);
        else if (
            Command.AllFlags.FirstOrDefault(flag =>
                flag.Name == name && Command.IsRunnerFlag(flag) == Command.IsRunnerFlag(found)
            ) is
            { } named
        )
            Take(named, value);
        else if (value is null)
            Take(found, "false");
        else
            Report($"--{name} takes no value", $"write {found.Display}={value}");
    }

    private static bool IsNegation(Parameter flag, string name) =>
        flag.Type == ParameterType.Bool
        && name.StartsWith("no-", StringComparison.Ordinal)
        && name.AsSpan(3).SequenceEqual(flag.Name);

    private void ScanShortFlags(string word)
    {
        for (var i = 1; i < word.Length; i++)
        {
            var letter = word[i];
            if (FindFlag(flag => flag.Shorthand == letter) is not { } flag)
            {
                ReportUnknownFlag($"-{letter}", word);
                return;
            }
            var rest = word[(i + 1)..];
            var takesRest = rest is ['=', ..] || (flag.TakesValue && rest != "");
            Take(
                flag,
                !takesRest ? null
                    : rest is ['=', .. var value] ? value
                    : rest
            );
            if (takesRest)
                return;
        }
    }

    private Parameter? FindFlag(Func<Parameter, bool> matches)
    {
        if (Command.AllFlags.FirstOrDefault(matches) is { } flag)
            return flag;
        // A flag of the default task is as good as its name.
        if (
            Command is { Parent: null, Bundle: { } bundle }
            && _line.TaskNames.Count == 0
            && !_line.HasUnknownCommand
            && NamedTasks.Default(bundle) is { } fallback
            && fallback.Task.Flags.Any(matches)
        )
            _line.Command = Command.Node(fallback);
        return Command.Flags.FirstOrDefault(matches);
    }

    private void Take(Parameter flag, string? value)
    {
        if (value is null && flag.TakesValue && _at == _words.Count)
        {
            _line.AwaitingValue = flag;
            Report(
                $"{flag.Display} needs a value",
                flag.Choices.Count > 0
                    ? $"give one of {string.Join(", ", flag.Choices)}"
                    : $"write {flag.Display} <{flag.TypeName}>"
            );
            return;
        }
        value ??= flag.Type switch
        {
            ParameterType.Bool => "true",
            ParameterType.Count => (CountSoFar(flag) + 1).ToString(CultureInfo.InvariantCulture),
            _ => _words[_at++],
        };
        _line.Flags.Add(new GivenFlag(flag, value));
    }

    private long CountSoFar(Parameter flag) =>
        ParameterTypes.Convert(
            ParameterType.Count,
            _line.Flags.FindLast(given => ReferenceEquals(given.Flag, flag))?.Word ?? "0"
        ) as long?
        ?? 0;

    private void ReportUnknownFlag(string spelling, string? word = null)
    {
        if (_line.HasUnknownCommand)
            return;
        var known = Command.AllFlags.Where(flag => !flag.IsHidden).Select(flag => flag.Display);
        var takesWords = Command.Args.Count > 0 || Command.Task?.ExtraWords == ExtraWords.Appended;
        var owner = Command.Children.FirstOrDefault(child =>
            !child.IsBuiltin && child.Flags.Any(flag => flag.Display == spelling)
        );
        Report(
            $"unknown flag {spelling}",
            (owner is null ? null : $"a command's flag goes after its name, as in '{owner.Path} {spelling}'")
                ?? (
                    word is { Length: <= 2 } ? null : Suggestion.DidYouMean(word is null ? spelling : "-" + word, known)
                )
                ?? (spelling == "--dry-run" ? "did you mean '--dry'?" : null)
                ?? (takesWords ? "to pass it on as an argument, put -- before it" : null)
        );
    }

    private void ReportUnknownCommand(string word)
    {
        _line.HasUnknownCommand = true;
        var names = Command
            .Children.Where(child => child.IsListed)
            .SelectMany(child => child.Aliases.Prepend(child.Word));
        var deeper = Command.Descendants().FirstOrDefault(node => node.Word == word);
        var isInternal =
            Command.Bundle?.Tasks.Named(Command.Task is { } group ? $"{group.Name}:{word}" : word) is
            { IsInternal: true };
        Report(
            isInternal
                ? $"the command '{word}' is internal"
                : $"unknown command '{word}'{(Command.Parent is null ? "" : $" for '{Command.Path}'")}",
            isInternal ? "only other tasks can run it"
                : deeper is not null ? $"did you mean '{deeper.Path}'?"
                : Suggestion.DidYouMean(word, names)
        );
    }

    private void Report(string message, string? mend) => _line.Faults.Add(new Diagnostic(message, Mend: mend));
}
