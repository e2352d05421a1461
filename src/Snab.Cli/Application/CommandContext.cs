using Snab.Cli.CommandTree;
using Snab.Core.Model;
using Snab.Core.Running.Binding;

namespace Snab.Cli.Application;

/// <summary>What a command gets to work with.</summary>
internal sealed class CommandContext(Reading reading, ParsedLine line, FailureReport report)
{
    public Reading Reading => reading;

    public ParsedLine Line => line;

    public FailureReport Report => report;

    public Identity Identity => reading.Identity;

    public Bundle Bundle => reading.Loaded.Require();

    public Settings Settings { get; } = new(reading);

    private BoundValues Own =>
        field ??= new ParameterBinder { Given = line.WordsOf }.Bind(
            [.. reading.Line.Command.Flags, .. reading.Line.Command.Args],
            []
        );

    /// <summary>The value of one of a built-in command's own flags or args.</summary>
    public object? this[string name] => Own.All.FirstOrDefault(bound => bound.Parameter.Name == name)?.Value.Data;

    public bool Is(string name) => this[name] is true;
}
