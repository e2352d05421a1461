using Spectre.Console;

namespace Snab.Cli.Terminal;

/// <summary>Reads one line, with readline's common keys. Spectre's text prompt has no cursor keys, history or Ctrl-D.</summary>
internal sealed class LineEditor(Keyboard keyboard)
{
    private string _before = "";
    private string _after = "";
    private int _recalled;

    public bool IsSecret { get; init; }

    public IReadOnlyList<string> History { get; init; } = [];

    /// <summary>Gives what Tab adds to the text before the cursor.</summary>
    public Func<string, string>? Complete { get; init; }

    /// <summary>Null after Ctrl-D on an empty line.</summary>
    public string? Read(string prompt)
    {
        // Only the prompt's last row is drawn again, and it must leave room to type.
        var lastRow = prompt[(prompt.LastIndexOf('\n') + 1)..];
        var isLong = lastRow.GetCellWidth() > Streams.Error.Width - 10;
        Streams.Error.TryWrite(isLong ? prompt + "\n" : prompt[..^lastRow.Length]);
        prompt = isLong ? "> " : lastRow;
        _recalled = History.Count;
        try
        {
            while (true)
            {
                Draw(prompt);
                var key = keyboard.Read();
                if (key.Key == ConsoleKey.Enter)
                    return _before + _after;
                if (key.KeyChar == Control('D') && _before + _after == "")
                    return null;
                Edit(key);
            }
        }
        finally
        {
            Streams.Error.TryWrite("\n");
        }
    }

    private static char Control(char letter) => (char)(letter - '@');

    // A character is two chars where it is a surrogate pair.
    private static int LastLength(string text) =>
        text.Length > 1 && char.IsLowSurrogate(text[^1]) ? 2 : Math.Min(text.Length, 1);

    private static int FirstLength(string text) =>
        text.Length > 1 && char.IsHighSurrogate(text[0]) ? 2 : Math.Min(text.Length, 1);

    private void Edit(ConsoleKeyInfo key)
    {
        var (before, after) = (_before, _after);
        var (left, right) = (LastLength(before), FirstLength(after));
        (_before, _after) = (key.Key, key.KeyChar) switch
        {
            (ConsoleKey.Backspace, _) => (before[..^left], after),
            (ConsoleKey.Delete, _) or (_, '\x04') => (before, after[right..]),
            (ConsoleKey.LeftArrow, _) or (_, '\x02') => (before[..^left], before[^left..] + after),
            (ConsoleKey.RightArrow, _) or (_, '\x06') => (before + after[..right], after[right..]),
            (ConsoleKey.Home, _) or (_, '\x01') => ("", before + after),
            (ConsoleKey.End, _) or (_, '\x05') => (before + after, ""),
            (ConsoleKey.UpArrow, _) or (_, '\x10') when _recalled > 0 => (History[--_recalled], ""),
            (ConsoleKey.DownArrow, _) or (_, '\x0E') when _recalled < History.Count => (
                History.ElementAtOrDefault(++_recalled) ?? "",
                ""
            ),
            (ConsoleKey.Tab, _) => (before + Complete?.Invoke(before), after),
            (_, var c) when c == Control('U') => ("", after),
            (_, var c) when c == Control('K') => (before, ""),
            (_, var c) when c == Control('W') => (before[..(before.TrimEnd().LastIndexOf(' ') + 1)], after),
            (_, var c) when !char.IsControl(c) => (before + c, after),
            _ => (before, after),
        };
    }

    // A line wider than the terminal scrolls sideways, so it never takes a second row.
    private void Draw(string prompt)
    {
        var (before, after) = IsSecret
            ? (new string('*', _before.Length), new string('*', _after.Length))
            : (_before, _after);
        var room = Math.Max(1, Streams.Error.Width - 1 - prompt.GetCellWidth());
        before = before[Math.Max(0, before.Length - room)..];
        while (before.GetCellWidth() > room)
            before = before[FirstLength(before)..];
        while (after != "" && before.GetCellWidth() + after.GetCellWidth() > room)
            after = after[..^LastLength(after)];
        Streams.Error.TryWrite($"\r{prompt}{before}{after}\e[K{(after == "" ? "" : $"\e[{after.GetCellWidth()}D")}");
    }
}
