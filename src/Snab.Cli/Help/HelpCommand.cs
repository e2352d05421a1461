namespace Snab.Cli.Help;

internal static class HelpCommand
{
    private const int MaxWidth = 120;

    private static readonly TextList Topic = new("command", "The words of the command") { IsArg = true };

    public static readonly BuiltinCommand Command = new("help", "Show help for a command", ShowTopic)
    {
        Flags = [Topic],
        IsForBundleUsers = true,
    };

    public static readonly Switch Flag = new("help", "Show help", 'h')
    {
        Prominence = Prominence.EveryHelp,
        Action = new CommandAction(Show, Precedence.Help),
    };

    /// <summary>The action of a built-in that only holds others.</summary>
    public static readonly CommandAction OfGroup = new(Show, Precedence.GroupOfBuiltins);

    /// <summary>Help for the last command that the line names.</summary>
    public static void Show(CommandContext context)
    {
        var line = context.Line;
        if (line.Notes.HasUnknownCommand)
            line.RequireValid();
        var lastNamed = line.Notes.TaskNames.LastOrDefault() is { } name ? line.Root.Find(name) : null;
        Show(context, lastNamed ?? line.Command);
    }

    private static void ShowTopic(CommandContext context)
    {
        var command = context.Line.Root;
        foreach (var word in context.Get(Topic))
            command = command.Find(word) ?? throw context.Loaded.Failure ?? Unknown(word, command);
        Show(context, command);
    }

    private static Misuse Unknown(string word, CommandNode group) =>
        new($"unknown command '{word}'", Suggestion.DidYouMean(word, group.Commands.Select(child => child.Word)));

    private static void Show(CommandContext context, CommandNode command)
    {
        if (context.Loaded.Failure is { Kind: not FailureKind.NoFile } failure && !command.IsBuiltin)
            throw failure;
        var width = Math.Clamp(Streams.Out.Width, 40, MaxWidth);
        Streams.Out.Write(Render(new CommandPage(command, hasBuiltins: true), width, Style.For(Streams.Out)));
    }

    // A file that gives no name has no title, unless it is installed under one.
    private static string? Title(CommandNode command)
    {
        if (command.Parent is not null || command.Bundle is not { } bundle)
            return null;
        if (command.Identity.IsInstalled)
            return $"{command.Word} {bundle.Version}";
        return bundle.NameSpan.File is null ? null : $"{bundle.Name} {bundle.Version}";
    }

    private static string Render(CommandPage page, int width, Style style)
    {
        var text = new StringBuilder();
        void Heading(string name) =>
            text.Append(text.Length > 0 ? "\n" : "").Append(style.Bold(name + ":")).Append('\n');

        var command = page.Command;
        if (Title(command) is { } title)
            text.Append(style.Bold(title.Trim())).Append('\n');
        foreach (var line in page.Text?.Split('\n') ?? [])
            text.AppendJoin('\n', TextLayout.Wrap(line, width)).Append('\n');
        Heading("Usage");
        foreach (var usage in page.Usages())
            text.Append("  ").AppendJoin("\n      ", TextLayout.Wrap(usage, width - 6)).Append('\n');
        if (command.AliasWords.Count > 0)
        {
            Heading("Aliases");
            text.Append("  ").AppendJoin(", ", command.AliasWords).Append('\n');
        }
        if (page.Example is { Length: > 0 } example)
        {
            Heading("Examples");
            text.AppendJoin('\n', example.Split('\n').Select(line => ("  " + line).TrimEnd())).Append('\n');
        }
        foreach (var section in page.Sections)
        {
            Heading(section.Title);
            TextLayout.AppendRows(text, section.Rows, width, style);
        }
        var advice = $"Run '{command.Path} <command> --help' for more about a command.";
        if (command.Commands.Count > 0)
            text.Append('\n').AppendJoin('\n', TextLayout.Wrap(advice, width)).Append('\n');
        return text.ToString();
    }
}
