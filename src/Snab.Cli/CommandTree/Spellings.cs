namespace Snab.Cli.CommandTree;

internal static class Spellings
{
    /// <param name="name">A long name, without its dashes.</param>
    public static bool IsCalled(this Parameter flag, string name) =>
        flag.Name == name || (flag.Aliases.Count > 0 && flag.Aliases.Contains(name));

    /// <summary>The words that run a built-in of the root, past any task that hides it.</summary>
    public static string CallOf(this CommandNode command, string builtin)
    {
        var root = command.Root;
        return root.Find(builtin) is { IsBuiltin: true }
            ? $"{root.Word} {builtin}"
            : $"{root.Word} {Builtin.Prefix} {builtin}";
    }

    /// <summary>The command line that shows a command's help.</summary>
    public static string HelpCall(this CommandNode command)
    {
        var takesHelpFlag =
            command.Task?.ExtraWords == ExtraWords.PassedThrough
            || command.Flags.Concat(command.InheritedFlags).Any(flag => flag.IsCalled("help"));
        return takesHelpFlag && !command.TakesEveryWord
            ? string.Join(' ', command.Words.Prepend(command.CallOf("help")))
            : $"{command.Path} --help";
    }
}
