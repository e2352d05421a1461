using Snab.Cli.Application;
using Snab.Cli.CommandTree;
using Snab.Cli.Help;
using Snab.Cli.Terminal;
using Snab.Core.Diagnostics;
using Snab.Core.Model;
using Snab.Core.Shells;
using Snab.Core.Templates;

namespace Snab.Cli.Interactive;

/// <summary><c>--menu</c>: choose a command, give its values, see the command line that does the same, and run it.</summary>
internal static class Menu
{
    public static int Run(CommandContext context)
    {
        if (!Prompter.IsPossible)
            throw new SnabException(
                FailureKind.Usage,
                "--menu needs a terminal",
                mend: "use --list to see the commands"
            );
        var line = context.Reading.Line;
        var commands = line
            .Command.Descendants()
            .Prepend(line.Command)
            .Where(node => node.Task is { HasWork: true } && !node.Word.Contains('*'))
            .ToList();
        if (commands.Count == 0)
            throw new SnabException(FailureKind.Usage, "there is no command to choose from");
        var entries = commands.ConvertAll(node => new ListedCommand(
            CommandList.WordsOf(node),
            node.Aliases,
            CommandList.Describe(node)
        ));
        var chosen =
            commands.Count == 1 && commands[0] == line.Command
                ? commands[0]
                : commands[entries.IndexOf(new FilterList(entries).Choose())];

        List<Word> words =
        [
            .. line
                .Flags.Where(given => chosen.IsRunnerFlag(given.Flag) && given.Flag.Name != "menu")
                .Select(given => FlagWord(given.Flag, given.Word)),
            .. line.Assignments.Select(pair => new Word($"{pair.Key}={pair.Value}")),
            .. PathOf(chosen).Select(word => new Word(word)),
            .. AskForValues(chosen, context),
        ];
        var shown = words.Select(word => word.Shown ?? ShellWords.Quote(word.Text)).Prepend(context.Identity.Program);
        Streams.Error.TryWrite(Style.For(Streams.Error).Cyan("$ " + string.Join(' ', shown)) + "\n");
        return new Invocation(context.Identity, words.ConvertAll(word => word.Text), context.Reading.Source).Run();
    }

    private static IEnumerable<string> PathOf(CommandNode node) =>
        node.Parent is null ? [] : PathOf(node.Parent).Append(node.Word);

    private static List<Word> AskForValues(CommandNode command, CommandContext context)
    {
        var prompter = new Prompter();
        List<Word> flags = [];
        List<Word> args = [];
        foreach (var arg in command.Args)
        {
            // Past an arg that is left out, no other can be given.
            if (ParameterQuestion.Ask(prompter, arg) is not { Count: > 0 } values)
                break;
            args.AddRange(values.Select(value => new Word(value, arg.IsSecret ? Piece.Mask : null)));
        }
        foreach (
            var flag in command.Task!.ExtraWords == ExtraWords.PassedThrough
                ? []
                : command.Flags.Concat(command.InheritedFlags)
        )
        {
            var isSettled =
                flag.IsHidden
                || flag.Deprecation is not null
                || (flag.Env is { } env && !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(env)));
            flags.AddRange(
                (context.Line.WordsOf(flag) ?? (isSettled ? [] : ParameterQuestion.Ask(prompter, flag))).Select(value =>
                    FlagWord(flag, value)
                )
            );
        }
        return args.Exists(arg => arg.Text.StartsWith('-')) ? [.. flags, new Word("--"), .. args] : [.. args, .. flags];
    }

    private static Word FlagWord(Parameter flag, string value) =>
        flag.Type == ParameterType.Bool && value == "true"
            ? new Word(flag.Display)
            : new Word(
                $"{flag.Display}={value}",
                $"{flag.Display}={(flag.IsSecret ? Piece.Mask : ShellWords.Quote(value))}"
            );

    private sealed record Word(string Text, string? Shown = null);
}
