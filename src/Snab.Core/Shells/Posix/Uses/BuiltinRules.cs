using Snab.Core.Shells.Posix.Scanning;

namespace Snab.Core.Shells.Posix.Uses;

/// <summary>The built-ins that are known to leave some of their arguments alone.</summary>
internal sealed class BuiltinRules(ScannedScript script, VariableFlow flow)
{
    private readonly VariableRules _variables = new(script, flow);

    public static bool Declares(string builtin) =>
        builtin is "declare" or "typeset" or "local" or "readonly" or "export" or "integer" or "float" or "private";

    /// <summary>Says what it can of the arguments. Returns the last of them when they are a command of their own.</summary>
    public List<Field> Judge(string builtin, List<Field> arguments, string function)
    {
        flow.HasUnseenCode |= builtin is "eval" or "source" or ".";
        if (builtin == "trap" && new BuiltinOptions(arguments).Operands is [var action, ..])
            FollowAction(action);
        switch (builtin)
        {
            case "builtin" or "command" or "exec" or "noglob" or "-" or "time":
                return Prefix(builtin, arguments);
            case ":" or "true" or "false" or "echo" or "cd" or "chdir" or "pushd" or "pwd":
            case "type" or "which" or "whence" or "where":
            // Running code is the job of these, and the author who gives them a value means it.
            case "eval" or "source" or "." or "trap" or "alias":
                arguments.ForEach(argument => argument.UseAs(Use.Text));
                break;
            case "let" or "shift" or "exit" or "return" or "break" or "continue":
                arguments.ForEach(argument => argument.UseAs(Use.Number));
                break;
            case "test" or "[":
                TestRules.Test(arguments);
                break;
            case "printf":
                new PrintRules(script).Printf(arguments);
                break;
            case "print":
                new PrintRules(script).Print(arguments);
                break;
            case "read":
                _variables.Read(arguments);
                break;
            case "mapfile" or "readarray":
                _variables.MapFile(arguments);
                break;
            case "getopts":
                _variables.GetOptions(arguments, function);
                break;
            case "zparseopts":
                flow.UseAs(ScannedScript.ArgumentName(function), Use.EvaluatedLater);
                break;
            case "unset":
                VariableRules.Unset(arguments);
                break;
            case "set":
                _variables.Set(arguments, function);
                break;
            case var _ when Declares(builtin):
                _variables.Declare(builtin, arguments);
                break;
        }
        return [];
    }

    private void FollowAction(Field action)
    {
        var scanned = ScannedScript.Of(action, script.Shell);
        if (scanned.LostAt is null)
            flow.Include(CommandRules.Apply(scanned));
    }

    private static List<Field> Prefix(string builtin, List<Field> arguments)
    {
        var options = new BuiltinOptions(arguments, builtin == "exec" ? "a" : "");
        options.Written.ForEach(option => option.UseAs(Use.Text));
        options.Values.ForEach(option => option.Value.UseAs(Use.Text));
        if (builtin != "command" || !options.HasAny("vV"))
            return options.Operands;
        options.Operands.ForEach(name => name.UseAs(Use.Text));
        return [];
    }
}
