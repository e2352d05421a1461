using Spectre.Console;
using Spectre.Console.Rendering;

namespace Snab.Cli.Interactive;

/// <summary>A list that narrows as the user types. Spectre's own search only moves the cursor.</summary>
internal sealed class FilterList(IReadOnlyList<ListedCommand> entries)
{
    private string _filter = "";
    private int _cursor;

    private static int PageSize => Math.Clamp(Streams.Error.Height - 4, 1, 15);

    private List<ListedCommand> Matches => [.. entries.Where(Fits).OrderBy(Distance)];

    /// <summary>Throws after Escape or Ctrl-C.</summary>
    public ListedCommand Choose()
    {
        using var keyboard = new Keyboard();
        return new Screen(Streams.Error, keyboard)
            .Live(Spectre.Console.Text.Empty)
            .AutoClear(true)
            .Start(display =>
            {
                while (true)
                {
                    var matches = Matches;
                    _cursor = Math.Clamp(_cursor, 0, Math.Max(0, matches.Count - 1));
                    display.UpdateTarget(Render(matches));
                    var key = keyboard.Read();
                    if (key.Key == ConsoleKey.Enter && matches.Count > 0)
                        return matches[_cursor];
                    Press(key);
                }
            });
    }

    private bool Fits(ListedCommand entry)
    {
        var text = $"{entry.Name} {string.Join(' ', entry.Aliases)} {entry.Description}";
        return _filter.Split(' ').All(word => text.Contains(word, StringComparison.OrdinalIgnoreCase));
    }

    // A match in the name counts for more than one in the description.
    private int Distance(ListedCommand entry)
    {
        if (entry.Name == _filter)
            return 0;
        return entry.Name.Contains(_filter, StringComparison.OrdinalIgnoreCase) ? 1 : 2;
    }

    private void Press(ConsoleKeyInfo key) =>
        (_filter, _cursor) = key.Key switch
        {
            ConsoleKey.Escape => throw Signals.Failure(),
            ConsoleKey.UpArrow => (_filter, _cursor - 1),
            ConsoleKey.DownArrow or ConsoleKey.Tab => (_filter, _cursor + 1),
            ConsoleKey.PageUp => (_filter, _cursor - PageSize),
            ConsoleKey.PageDown => (_filter, _cursor + PageSize),
            ConsoleKey.Backspace => (_filter[..Math.Max(0, _filter.Length - 1)], 0),
            _ => char.IsControl(key.KeyChar) ? (_filter, _cursor) : (_filter + key.KeyChar, 0),
        };

    private Rows Render(List<ListedCommand> matches)
    {
        var first = Math.Max(0, _cursor - PageSize + 1);
        var column = entries.Max(entry => Cells.Of(entry.Name)) + 3;
        var width = Math.Max(4, Streams.Error.Width - 3);
        List<IRenderable> rows = [new Markup($"[bold]Filter:[/] {Screen.Plain(_filter)}")];
        foreach (var (index, entry) in matches.Index().Skip(first).Take(PageSize))
        {
            var line = (Cells.Pad(entry.Name, column) + entry.Description).TrimEnd();
            var text = Screen.Plain(Cells.Of(line) > width ? Cells.Cut(line, width - 1) + "…" : line);
            rows.Add(new Markup(index == _cursor ? $"[cyan]> {text}[/]" : $"  {text}"));
        }
        rows.Add(new Markup($"[grey]{matches.Count} of {entries.Count}; Enter runs, Esc leaves[/]"));
        return new Rows(rows);
    }
}
