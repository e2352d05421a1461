using Snab.Cli.Help;
using Snab.Cli.Runs;
using Snab.Core.Running.Admitting;
using Snab.Core.Running.Preparing;
using Snab.Core.Templates;

namespace Snab.Cli.Interactive;

/// <summary><c>--menu</c>: choose a command, give its values, see the command line that does the same, and run it.</summary>
internal static class Menu
{
    public static readonly Switch Flag = new("menu", "Choose a command from a list", 'm')
    {
        Prominence = Prominence.InstalledProgramsHelp,
        Action = new CommandAction(Run, Precedence.Menu),
    };

    private static void Run(CommandContext context)
    {
        context.Loaded.Require();
        Prompter.Require("--menu", hint: "use --list to see the commands");
        var line = context.Line;
        var chosen = Choose(line.Command);
        var options = RunCommand.OptionsOf(context);
        using (var host = RunCommand.HostFor(context, options))
            Prerequisites.Require(new Session(context.Bundle, options, host), [chosen.Match!]);
        List<Word> words =
        [
            .. line.RunnerWords()
                .Where(use => use.Flag.Flag != Flag)
                .Select(use => FlagWord(use.Flag.Parameter, use.Word)),
            .. line.Notes.Assignments.Select(pair => new Word($"{pair.Key}={pair.Value}")),
            .. chosen.Words.Select(word => new Word(word)),
            .. AskForValues(chosen, line),
        ];
        var shown = words.Select(word => word.Shown ?? ShellWords.Quote(word.Text)).Prepend(context.Identity.Program);
        Streams.Error.TryWrite(Style.For(Streams.Error).Cyan("$ " + string.Join(' ', shown)) + "\n");
        context.ExitCode = context.Invoker.Run(words.ConvertAll(word => word.Text));
    }

    private static CommandNode Choose(CommandNode start)
    {
        var all = start.Descendants().Prepend(start);
        var commands = all.Where(node => node.Task is { HasWork: true } && !node.Word.Contains('*')).ToList();
        if (commands.Count == 0)
            throw new Misuse("there is no command to choose from");
        if (commands.Count == 1 && commands[0] == start)
            return start;
        var entries = commands.ConvertAll(CommandList.Listed);
        return commands[entries.IndexOf(new FilterList(entries).Choose())];
    }

    private static List<Word> AskForValues(CommandNode command, ParsedLine line)
    {
        Dictionary<Parameter, IReadOnlyList<string>> replies = new(ReferenceEqualityComparer.Instance);
        IReadOnlyList<string>? Given(Parameter parameter) =>
            replies.GetValueOrDefault(parameter) is { Count: > 0 } reply ? reply : line.WordsOf(parameter);
        var question = new ParameterQuestion(new Prompter(), new(command.Bundle!, command.Match, Given));
        IReadOnlyList<string> Ask(Parameter parameter) => replies[parameter] = question.Ask(parameter);

        List<Word> flags = [];
        List<Word> args = [];
        foreach (var arg in command.Args)
        {
            // Past an arg that is left out, no other can be given.
            var values = Ask(arg);
            if (values.Count == 0 && !arg.IsMultiple)
                break;
            args.AddRange(values.Select(value => new Word(value, arg.IsSecret ? Piece.Mask : null)));
        }
        var readsFlags = command.Task!.ExtraWords != ExtraWords.PassedThrough;
        foreach (var flag in readsFlags ? command.Flags.Concat(command.InheritedFlags) : [])
        {
            var isSettled = flag.IsHidden || flag.Deprecation is not null || IsInEnvironment(flag);
            var values = line.WordsOf(flag) ?? (isSettled ? [] : Ask(flag));
            flags.AddRange(values.Select(value => FlagWord(flag, value)));
        }
        var parameters = command.Bundle!.ParametersOf(command.Task);
        foreach (var (names, _) in readsFlags ? command.Task.Needs.OneOf : [])
        {
            var options = parameters.FindAll(one => names.Contains(one.Name));
            if (options.Exists(one => Given(one) is [.., not "false"] || IsInEnvironment(one)))
                continue;
            if (ChooseFlag(options.FindAll(one => one is { IsFlag: true, IsHidden: false })) is not { } flag)
                continue;
            var required = flag with { IsRequired = true, Default = null, DefaultScript = null };
            replies[flag] = flag.Type == ParameterType.Bool ? ["true"] : question.Ask(required);
            flags.AddRange(replies[flag].Select(value => FlagWord(flag, value)));
        }
        return args.Exists(arg => arg.Text.StartsWith('-')) ? [.. flags, new Word("--"), .. args] : [.. args, .. flags];
    }

    private static bool IsInEnvironment(Parameter parameter) =>
        parameter.Env is { } env && !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(env));

    private static Parameter? ChooseFlag(List<Parameter> flags)
    {
        if (flags.Count < 2)
            return flags.FirstOrDefault();
        var names = flags.ConvertAll(flag => flag.Display);
        return flags[names.IndexOf((string)new Prompter().Ask(QuestionKind.Select, "One of these is required", names))];
    }

    private static Word FlagWord(Parameter flag, string value)
    {
        if (flag.Type == ParameterType.Bool && value == "true")
            return new Word(flag.Display);
        var shown = flag.IsSecret ? Piece.Mask : ShellWords.Quote(value);
        return new Word($"{flag.Display}={value}", $"{flag.Display}={shown}");
    }

    private sealed record Word(string Text, string? Shown = null);
}
