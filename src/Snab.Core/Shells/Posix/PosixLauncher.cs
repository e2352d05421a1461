using Snab.Core.Notation;
using Snab.Core.Platform;
using Snab.Core.Processes;
using Snab.Core.Templates;

namespace Snab.Core.Shells.Posix;

/// <summary>Gives bash, sh or zsh its options, its script and the caller's words.</summary>
internal sealed class PosixLauncher(ShellCommand command, InterpreterProcess process)
{
    private TextPiece Arguments => command.Inputs.Arguments;

    public int Run(string name)
    {
        List<string> shell = [.. process.InterpreterWords];
        // The default shell is sh where there is no bash.
        var isBash = command.Interpreter.PosixShell == PosixShell.Bash && Path.GetFileName(shell[0]) != "sh";
        shell.AddRange(ShellOptions(isBash, shell[0]));

        // The #! line stays first, so that the script can start itself again.
        var start = command.Interpreter.IsShebang ? command.Script.Code.IndexOf('\n') + 1 : 0;
        var (firstLine, code) = (command.Script.Code[..start], EnvironmentGuard() + command.Script.Code[start..]);
        var arguments = Arguments.Words;
        var assignments = command.Script.Overflow.Concat(process.UnexportedInputs()).Select(Assignment).ToList();
        var room = EnvironmentRoom.ForArguments();
        var fits =
            arguments.All(room.TryTake) && assignments.Count == 0 && code.Length <= ShellLauncher.MaxArgumentLength;
        // Git's bash splits and expands its command line by rules of its own, so there it gets a file.
        if (!fits || ThisSystem.IsWindows)
        {
            if (ThisSystem.IsWindows)
                code = WindowsPreamble(name) + code;
            // With allexport on, the large values would keep every program from starting.
            var exports = command.Settings.Set.Any(option => option is "a" or "allexport") ? "set -a; " : "";
            var values = SetArguments(arguments.Select(ShellWords.Quote)) + string.Concat(assignments);
            return process.RunFile(shell, $"{firstLine}set +a; {values}{exports}{code}", "script", []);
        }
        if (Arguments.IsSecret && arguments.Count > 0)
            (code, arguments) = (SetArguments(arguments.Select(ReferenceToArgument)) + code, []);
        if (command.CodeIsSecret)
            (process.Environment["SNAB_SCRIPT"], code) = (code, "eval \"unset SNAB_SCRIPT; ${SNAB_SCRIPT?}\"");
        return command.Interpreter.IsShebang
            ? process.RunFile(shell, firstLine + code, "script", arguments)
            : process.Start([.. shell, "-c", "--", code, name, .. arguments]);
    }

    // A reference that fails in a $( ) or a pipeline ends only that, so a script that may lose its values looks first.
    private string EnvironmentGuard()
    {
        var mayLoseValues = command.Interpreter.IsShebang || command.Interpreter.Words.Count > 1;
        return mayLoseValues && command.Script.Variables.Keys.FirstOrDefault() is { } variable
            ? $"[ \"${{{variable}+set}}\" ] || {{ echo '{Script.LostValues}' >&2; exit 78; }}; "
            : "";
    }

    // What the command line and the pipes do elsewhere: the shell's name, and one pipe for streams that go to one place.
    private string WindowsPreamble(string name) =>
        $"BASH_ARGV0={ShellWords.Quote(name)}; {(process.MergesStreams ? "exec 2>&1; " : "")}";

    private static string Assignment(KeyValuePair<string, string> variable) =>
        $"{variable.Key}={ShellWords.Quote(variable.Value)}; ";

    // A script that starts itself again may give itself other words.
    private static string SetArguments(IEnumerable<string> words) =>
        $"[ $# != 0 ] || set -- {string.Join(' ', words)}; ";

    /// <summary>Passes a word in the environment, so that <c>ps</c> does not show it.</summary>
    private string ReferenceToArgument(string word, int index)
    {
        process.Environment[$"SNAB_WORD_{index + 1}"] = word;
        return $"\"${{SNAB_WORD_{index + 1}?}}\"";
    }

    private List<string> ShellOptions(bool isBash, string program)
    {
        var (settings, interpreter) = (command.Settings, command.Interpreter);
        // bash reads ~/.bashrc when it takes its input for a remote shell's. A #! line says itself how its shell starts.
        List<string> options = isBash && interpreter.Words.Count <= 1 ? ["--norc", "-e"] : ["-e"];
        if (interpreter.IsShebang)
            options.Clear();
        foreach (var option in settings.Set)
            options.AddRange(option.Length > 1 ? ["-o", option] : [$"-{option}"]);
        var shopt = isBash ? settings.Shopt : [];
        if (ProgramSearch.IsOldBash(program))
            shopt = OldBash.Shopt(shopt, command.File is null ? command.Script.Code : null);
        foreach (var option in shopt)
            options.AddRange("-O", option);
        if (isBash && settings.Startup is not null)
            options.AddRange("-O", "expand_aliases");
        return options;
    }
}
