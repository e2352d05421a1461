namespace Snab.Cli.CommandTree;

/// <summary>The message and the mend for each slip on a command line.</summary>
internal static class WordFaults
{
    public static void Report(this LineNotes notes, string message, string? hint) =>
        notes.Faults.Add(new Diagnostic(message, Hint: hint));

    public static void ReportMissingValue(this LineNotes notes, Parameter flag)
    {
        notes.AwaitingValue = flag;
        var hint =
            flag.Choices.Count > 0
                ? $"give one of {string.Join(", ", flag.Choices)}"
                : $"write {flag.Display} <{flag.ValueName ?? flag.TypeName}>";
        notes.Report($"{flag.Display} needs a value", hint);
    }

    public static void ReportFlagsLeftBehind(this LineNotes notes, CommandNode child)
    {
        var group = notes.Command;
        foreach (var flag in notes.Flags.Where(flag => !flag.IsPersistent && group.Task?.Flags.Contains(flag) == true))
            notes.Report($"{flag.Display} is a flag of '{group.Word}', not of '{child.Word}'", "leave it out");
        if (group.Parent is not null || group.Bundle?.CurrentMember is not { } member || child.IsBuiltin)
            return;
        foreach (var flag in notes.Flags.Intersect(group.Flags).Except(child.InheritedFlags))
            notes.Report($"{flag.Display} is a flag of '{member.Name}', not of '{child.Word}'", "leave it out");
    }

    /// <param name="asLongFlag">The word with two dashes, which may be what was meant.</param>
    public static void ReportUnknownFlag(this LineNotes notes, string spelling, string asLongFlag)
    {
        if (!notes.HasUnknownCommand)
            notes.Report($"unknown flag {spelling}", HintForFlag(notes.Command, spelling, asLongFlag));
    }

    public static void ReportUnknownCommand(this LineNotes notes, string word)
    {
        if (notes.HasUnknownCommand)
            return;
        notes.HasUnknownCommand = true;
        var group = notes.Command;
        if (group.Bundle?.Tasks.Named(group.WholeName(word)) is { IsInternal: true })
        {
            notes.Report($"the command '{word}' is internal", "only other tasks can run it");
            return;
        }
        var names = group
            .Commands.Where(child => child.IsListed)
            .SelectMany(child => child.AliasWords.Prepend(child.Word));
        var deeper = group.Descendants().FirstOrDefault(node => node.Word == word || node.AliasWords.Contains(word));
        var place = group.Parent is null ? "" : $" for '{group.Path}'";
        var hint = deeper is null ? Suggestion.DidYouMean(word, names) : $"did you mean '{deeper.Path}'?";
        notes.Report($"unknown command '{word}'{place}", hint);
    }

    public static Misuse UnexpectedArgument(CommandNode command, string word)
    {
        var args = string.Join(' ', command.Args.Select(arg => arg.Display));
        var takes = args == "" ? "no arguments" : "only " + args;
        var near = Suggestion.DidYouMean(word, command.Commands.Select(child => child.Word));
        return new($"unexpected argument '{word}'", near ?? $"'{command.Path}' takes {takes}");
    }

    private static string? HintForFlag(CommandNode command, string spelling, string asLongFlag)
    {
        bool IsMeant(Parameter flag) => flag.IsCalled(spelling[2..]) || spelling == $"-{flag.Shorthand}";
        if (command.Builtin is { UsesFlagsOfFile: true } && command.Root.Flags.Any(IsMeant))
            return $"a flag of the file goes before '{string.Join(' ', command.Words)}'";
        var tasks = command.Commands.Where(child => !child.IsBuiltin);
        if (tasks.FirstOrDefault(task => task.Flags.Any(flag => flag.IsCalled(spelling[2..]))) is { } owner)
            return $"a command's flag goes after its name, as in '{owner.Path} {spelling}'";
        var known = command
            .AllFlags.Where(flag => !flag.IsHidden)
            .SelectMany(flag => flag.Aliases.Select(alias => "--" + alias).Prepend(flag.Display));
        var isOneLetter = asLongFlag == "-" + spelling;
        if (!isOneLetter && Suggestion.DidYouMean(asLongFlag, known) is { } near)
            return near;
        if (spelling == "--dry-run")
            return "did you mean '--dry'?";
        var takesWords = command.Args.Count > 0 || command.Task?.ExtraWords == ExtraWords.Appended;
        return takesWords ? "to pass it on as an argument, put -- before it" : null;
    }
}
