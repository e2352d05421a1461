using Spectre.Console;

namespace Snab.Cli.Terminal;

/// <summary>Asks on the terminal. Questions go to stderr, so that stdout stays the task's.</summary>
internal sealed class Prompter(ProgressLine? progress = null) : IPrompter
{
    private const int PageSize = 12;

    public static bool IsPossible => Streams.Error.IsTerminal && Streams.InputIsTerminal;

    public static void Require(string asker, string hint)
    {
        if (!IsPossible)
            throw new Misuse($"{asker} needs a terminal", hint);
    }

    public bool Confirm(string question) =>
        WithKeyboard(keyboard => ReadLine(keyboard, $"{question} [y/N] ").Trim().ToLowerInvariant() is "y" or "yes");

    public void Pause(string command) =>
        WithKeyboard(keyboard => ReadLine(keyboard, $"{command.TrimEnd()}\nPress Enter to run it. "));

    public object Ask(QuestionKind kind, string question, IReadOnlyList<string> options) =>
        WithKeyboard<object>(keyboard =>
        {
            var trimmed = question.TrimEnd();
            var prompt = trimmed + (trimmed is [.., ':' or '?' or '>'] ? " " : ": ");
            return kind switch
            {
                QuestionKind.Select => Echoed(prompt, Select(keyboard, question, options)),
                QuestionKind.MultiSelect => Echoed(prompt, SelectSeveral(keyboard, question, options)),
                QuestionKind.Multiline => ReadLines(keyboard, question),
                _ => ReadLine(keyboard, prompt, isSecret: kind == QuestionKind.Password),
            };
        });

    private T WithKeyboard<T>(Func<Keyboard, T> ask)
    {
        using var hidden = progress?.Hide();
        using var keyboard = new Keyboard();
        return ask(keyboard);
    }

    private static string ReadLine(Keyboard keyboard, string prompt, bool isSecret = false) =>
        new LineEditor(keyboard) { IsSecret = isSecret }.Read(DiagnosticRenderer.Printable(prompt))
        ?? throw Signals.Failure();

    private static string ReadLines(Keyboard keyboard, string question)
    {
        Streams.Error.TryWrite($"{DiagnosticRenderer.Printable(question)} (end with Ctrl-D, or two empty lines)\n");
        List<string> lines = [];
        while (lines is not [.., "", ""] && new LineEditor(keyboard).Read("> ") is { } line)
            lines.Add(line);
        return string.Join('\n', lines).TrimEnd('\n');
    }

    private static string Select(Keyboard keyboard, string question, IReadOnlyList<string> options) =>
        Pick(
            keyboard,
            new SelectionPrompt<string>()
                .Title(Screen.Plain(question))
                .PageSize(PageSize)
                .UseConverter(Screen.Plain)
                .AddChoices(options)
        );

    private static ValueList SelectSeveral(Keyboard keyboard, string question, IReadOnlyList<string> options) =>
        new(
            Pick(
                keyboard,
                new MultiSelectionPrompt<string>()
                    .Title(Screen.Plain(question))
                    .PageSize(PageSize)
                    .NotRequired()
                    .UseConverter(Screen.Plain)
                    .AddChoices(options)
            )
        );

    private static T Pick<T>(Keyboard keyboard, IPrompt<T> picker)
    {
        var screen = new Screen(Streams.Error, keyboard);
        try
        {
            return screen.Prompt(picker);
        }
        finally
        {
            // Spectre leaves it hidden after Ctrl-C.
            screen.Cursor.Show();
        }
    }

    // A picker clears itself, so the choice is written in its place.
    private static object Echoed(string prompt, object choice)
    {
        Streams.Error.TryWrite(
            DiagnosticRenderer.Printable($"{prompt}{(choice is ValueList list ? string.Join(", ", list) : choice)}\n")
        );
        return choice;
    }
}
