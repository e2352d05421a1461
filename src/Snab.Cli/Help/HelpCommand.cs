using System.Text;
using Snab.Cli.Application;
using Snab.Cli.CommandTree;
using Snab.Cli.Terminal;
using Snab.Core.Diagnostics;
using Snab.Core.Model;

namespace Snab.Cli.Help;

internal static class HelpCommand
{
    private const int MaxWidth = 120;

    public static int Run(CommandContext context)
    {
        var command = context.Reading.Root;
        foreach (var word in ((ValueList)context["command"]!).Cast<string>())
        {
            command = command.Find(word)
                ?? throw context.Reading.Loaded.Failure
                    ?? new SnabException(
                        FailureKind.Usage,
                        $"unknown command '{word}'",
                        mend: Suggestion.DidYouMean(word, command.Children.Select(child => child.Word))
                    );
        }
        return Show(context.Reading, command);
    }

    public static int Show(Reading reading, CommandNode command)
    {
        if (reading.Loaded.Failure is { Kind: not FailureKind.NoFile } failure && !command.IsBuiltin)
            throw failure;
        Streams.Out.Write(
            Render(
                new CommandPage(command, hasBuiltins: true),
                Math.Clamp(Streams.Out.Width, 40, MaxWidth),
                Style.For(Streams.Out)
            )
        );
        return 0;
    }

    private static string Render(CommandPage page, int width, Style style)
    {
        var text = new StringBuilder();
        void Heading(string title) =>
            text.Append(text.Length > 0 ? "\n" : "").Append(style.Bold(title + ":")).Append('\n');

        var command = page.Command;
        if (
            command is { Parent: null, Bundle: { } bundle }
            && (bundle.NameSpan.File is not null || command.Identity.IsInstalled)
        )
            text.Append(
                    style.Bold($"{(command.Identity.IsInstalled ? command.Word : bundle.Name)} {bundle.Version}".Trim())
                )
                .Append('\n');
        foreach (var line in page.Text?.Split('\n') ?? [])
            text.AppendJoin('\n', TextLayout.Wrap(line, width)).Append('\n');
        Heading("Usage");
        foreach (var usage in page.Usages)
            text.Append("  ").AppendJoin("\n      ", TextLayout.Wrap(usage, width - 6)).Append('\n');
        if (command.Aliases.Count > 0)
        {
            Heading("Aliases");
            text.Append("  ").AppendJoin(", ", command.Aliases).Append('\n');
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
        if (command.Children.Count > 0)
            text.Append('\n')
                .AppendJoin(
                    '\n',
                    TextLayout.Wrap($"Run '{command.Path} <command> --help' for more about a command.", width)
                )
                .Append('\n');
        return text.ToString();
    }
}
