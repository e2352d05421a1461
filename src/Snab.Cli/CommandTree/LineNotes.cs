namespace Snab.Cli.CommandTree;

/// <summary>What a command line says that the library has no place for. Faults are kept, since help passes over them.</summary>
internal sealed class LineNotes(CommandNode root)
{
    /// <summary>The command that the words have reached.</summary>
    public CommandNode Command { get; set; } = root;

    /// <summary>A flag for each use of one, in the caller's order.</summary>
    public List<Parameter> Flags { get; } = [];

    /// <summary>A word for each use of a switch that was given a value, which the library's switches cannot take.</summary>
    public Dictionary<Parameter, List<string>> SwitchWords { get; } = new(ReferenceEqualityComparer.Instance);

    public List<string> Positionals { get; } = [];

    /// <summary>Where a line may name several tasks: those named before <see cref="Command"/>, or all of them.</summary>
    public List<string> TaskNames { get; } = [];

    /// <summary>In a Snabfile's <c>snab lint test</c>, the tasks before <see cref="Command"/>.</summary>
    public List<TaskMatch> EarlierTasks { get; } = [];

    public List<KeyValuePair<string, string>> Assignments { get; } = [];

    /// <summary>The words after <c>--</c> that are for every task.</summary>
    public List<string> CliArguments { get; } = [];

    public List<Diagnostic> Faults { get; } = [];

    public bool HasUnknownCommand { get; set; }

    /// <summary>Nothing from here on is a flag or a command.</summary>
    public bool IsPastFlags { get; set; }

    /// <summary>The flag at the end of the line, when it still lacks its value.</summary>
    public Parameter? AwaitingValue { get; set; }

    public bool Has(Flag flag) => Flags.Exists(given => Command.AsRunnerFlag(given)?.Flag == flag);

    public void AddSwitch(Parameter flag, string? value)
    {
        if (value is not null && !SwitchWords.ContainsKey(flag))
            SwitchWords[flag] = Symbols.SwitchWords(flag, Flags.Count(given => ReferenceEquals(given, flag)));
        if (SwitchWords.TryGetValue(flag, out var words))
            words.Add(value ?? Symbols.NextSwitchWord(flag, words[^1]));
        Flags.Add(flag);
    }
}
