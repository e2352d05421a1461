namespace Snab.Cli.Help;

/// <summary>Lays out a command's help for the terminal.</summary>
internal sealed class HelpScreen(int width, Style style)
{
    private readonly StringBuilder _text = new();

    public string Of(CommandNode command, bool wantsAll)
    {
        // The root's help is about the user's commands, so snab's own shrink to a line.
        var isShort = command.Parent is null && !wantsAll && !command.TakesEveryWord;
        if (isShort && command.Bundle is null)
            AppendFirstSteps(command);
        else if (isShort)
            AppendPage(new CommandPage(command, PageScope.FileOnly), isShort);
        else
            AppendPage(new CommandPage(command, wantsAll ? PageScope.Everything : PageScope.Usual), isShort);
        return _text.ToString();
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

    private void AppendFirstSteps(CommandNode root)
    {
        AppendText(root.Texts.Short);
        AppendHeading("There is no .snab.yml or Taskfile here or above. To start");
        Row[] steps =
        [
            new("snab init", "Write a small .snab.yml"),
            new("snab hello", "Run its first command"),
            new("snab install", "Install it under its own name, with completion"),
        ];
        TextLayout.AppendRows(_text, steps, width, style);
        AppendParagraph("Run 'snab help --all' for every built-in command and flag.");
    }

    private void AppendPage(CommandPage page, bool isShort)
    {
        var command = page.Command;
        if (Title(command) is { } title)
            _text.Append(style.Bold(title.Trim())).Append('\n');
        AppendText(page.Text);
        AppendParagraph(page.Warning);
        AppendHeading("Usage");
        foreach (var usage in page.Usages())
            _text.Append("  ").AppendJoin("\n      ", TextLayout.Wrap(usage, width - 6)).Append('\n');
        if (command.AliasWords.Count > 0)
        {
            AppendHeading("Aliases");
            _text.Append("  ").AppendJoin(", ", command.AliasWords).Append('\n');
        }
        if (page.Example is { Length: > 0 } example)
        {
            AppendHeading("Examples");
            _text.AppendJoin('\n', example.Split('\n').Select(line => ("  " + line).TrimEnd())).Append('\n');
        }
        foreach (var section in page.Sections)
        {
            AppendHeading(section.Title);
            TextLayout.AppendRows(_text, section.Rows, width, style);
        }
        if (isShort)
            AppendPointers(command);
        else if (command.Commands.Count > 0)
            AppendParagraph($"Run '{command.Path} <command> --help' for more about a command.");
        AppendParagraph(page.Footer);
    }

    private void AppendPointers(CommandNode root)
    {
        var builtins = root.Commands.Where(child => child.IsBuiltin && child.IsListed && child.Word != Builtin.Prefix);
        var names = string.Join(", ", builtins.Select(builtin => builtin.Word));
        AppendParagraph(names == "" ? null : $"Built-in commands: {names}");
        if (root.Task?.AsksToConfirm == true)
            AppendText("It asks before it runs; --yes answers.");
        AppendText($"Run '{root.Path} <command> --help' for more, or '{root.CallOf("help")} --all' for general flags.");
    }

    private void AppendHeading(string name) =>
        _text
            .Append(_text.Length > 0 ? "\n" : "")
            .Append(style.Bold(DiagnosticRenderer.Printable(name) + ":"))
            .Append('\n');

    private void AppendParagraph(string? text)
    {
        if (string.IsNullOrEmpty(text))
            return;
        if (_text.Length > 0)
            _text.Append('\n');
        AppendText(text);
    }

    private void AppendText(string? text)
    {
        foreach (var line in text?.Split('\n') ?? [])
            _text.AppendJoin('\n', TextLayout.Wrap(line, width)).Append('\n');
    }
}
