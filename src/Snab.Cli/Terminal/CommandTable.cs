using Spectre.Console;

namespace Snab.Cli.Terminal;

internal sealed record ListedCommand(string Name, IReadOnlyList<string> Aliases, string Description);

/// <summary><c>--list</c> on a terminal.</summary>
internal static class CommandTable
{
    public static void Print(List<ListedCommand> commands)
    {
        var table = new Table()
            .Border(TableBorder.Rounded)
            .BorderColor(Color.Grey)
            .AddColumn("[bold]Name[/]", column => column.NoWrap())
            .AddColumn("[bold]Alias[/]")
            .AddColumn("[bold]Description[/]");
        foreach (var (name, aliases, description) in commands)
            table.AddRow(
                $"[cyan]{Screen.Plain(name)}[/]",
                Screen.Plain(string.Join(", ", aliases)),
                Screen.Plain(description.Trim())
            );
        new Screen(Streams.Out).Write(table);
    }
}
