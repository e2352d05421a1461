using Snab.Core.Diagnostics;
using Snab.Core.Model;

namespace Snab.Cli.CommandTree;

internal sealed record GivenFlag(Parameter Flag, string Word);

/// <summary>A command line with each word's role known and each flag in one spelling. Faults are kept, not thrown.</summary>
internal sealed class ScannedLine(CommandNode root)
{
    public CommandNode Command { get; set; } = root;

    /// <summary>A bool's word is true or false, and a count's is its total so far.</summary>
    public List<GivenFlag> Flags { get; } = [];

    public List<string> Positionals { get; } = [];

    /// <summary>With a Taskfile: the tasks named before <see cref="Command"/>, or all of them.</summary>
    public List<string> TaskNames { get; } = [];

    public List<KeyValuePair<string, string>> Assignments { get; } = [];

    /// <summary>With a Taskfile: the words after <c>--</c> that no arg takes.</summary>
    public List<string> CliArguments { get; } = [];

    public List<Diagnostic> Faults { get; } = [];

    public bool HasUnknownCommand { get; set; }

    /// <summary>Nothing from here on is a flag or a command.</summary>
    public bool IsPastFlags { get; set; }

    /// <summary>The flag at the end of the line, when it still lacks its value.</summary>
    public Parameter? AwaitingValue { get; set; }

    /// <summary>The last word given for one of snab's own flags.</summary>
    public string? RunnerWord(string name) =>
        Flags.FindLast(given => given.Flag.Name == name && Command.IsRunnerFlag(given.Flag))?.Word;
}
