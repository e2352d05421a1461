using Snab.Core.Diagnostics;
using Snab.Core.Native;
using Snab.Core.Processes;

namespace Snab.Core.Shells;

/// <summary>Runs a <see cref="ShellCommand"/> in the way that its interpreter wants.</summary>
internal sealed class ShellLauncher(ShellCommand command, ProcessContext context)
{
    // Linux takes at most 128 KiB in one argument or variable, and a character may be three bytes.
    public const int MaxArgumentLength = 40_000;

    private const string PowerShellErrexit =
        "$ErrorActionPreference = 'Stop'; $PSNativeCommandUseErrorActionPreference = $true; "
        + "trap [System.Management.Automation.NativeCommandExitException] { exit $_.Exception.ExitCode }; ";

    private readonly Dictionary<string, string?> _environment = new(context.Environment);

    /// <param name="name">What the shell calls itself in its messages.</param>
    public int Run(string name) =>
        TryRunDirectly()
        ?? command.Interpreter.Language switch
        {
            Language.Posix => RunPosix(name),
            Language.PowerShell => RunPowerShell(),
            _ => RunFile(InterpreterWords(), command.Script.Code, "script", command.Arguments.Words),
        };

    private int? TryRunDirectly()
    {
        if (
            !OperatingSystem.IsLinux()
            || command.DirectWords is not [var name, ..] words
            || (
                context.Variable("BASH_ENV") ?? context.Variable("SHELLOPTS") ?? context.Variable($"BASH_FUNC_{name}%%")
            )
                is not null
            || ProgramSearch.Find(name, context) is not { } program
        )
            return null;
        try
        {
            return ProcessRunner.Run(program, words, context.With("_", program));
        }
        catch (StartException)
        {
            // The shell knows what to do with a script that has no #!, and how to word the other failures.
            return null;
        }
    }

    private int RunPosix(string name)
    {
        var (code, arguments) = (command.Script.Code, command.Arguments.Words);
        var values = command.Script.Variables;
        List<string> shell = [.. InterpreterWords()];
        shell.AddRange(
            ShellOptions(
                Path.GetFileNameWithoutExtension(shell[0]) is "sh" or "dash" or "ash" ? "sh" : command.Interpreter.Name
            )
        );

        var isLarge =
            code.Length > MaxArgumentLength
            || values.Count > 1000
            || values.Values.Any(value => value.Length > MaxArgumentLength);
        if (command.Arguments.IsSecret && arguments.Count > 0)
        {
            var names = arguments.Select((_, i) => $"SNAB_WORD_{i + 1}").ToList();
            values = values.Concat(names.Zip(arguments, KeyValuePair.Create)).ToDictionary();
            (code, arguments) = (
                $"set -- {string.Join(' ', names.Select(word => $"\"${word}\""))}; {(code.StartsWith('#') ? "\n" : "")}{code}",
                []
            );
        }
        if (isLarge)
            return RunFile(
                shell,
                string.Concat(values.Select(v => $"{v.Key}={ShellWords.Quote(v.Value)}\n")) + code,
                "script",
                arguments
            );
        foreach (var (variable, value) in values)
            _environment[variable] = value;
        if (command.CodeIsSecret)
            (_environment["SNAB_SCRIPT"], code) = (code, "eval \"unset SNAB_SCRIPT; $SNAB_SCRIPT\"");
        return command.Interpreter.IsShebang
            ? RunFile(shell, code, "script", arguments)
            : Start([.. shell, "-c", "--", code, name, .. arguments]);
    }

    private IEnumerable<string> ShellOptions(string shell)
    {
        // A #! line says itself how its shell starts.
        if (!command.Interpreter.IsShebang)
        {
            // bash reads ~/.bashrc when it takes its input for a remote shell's.
            if (shell == "bash" && command.Interpreter.Words.Count <= 1)
                yield return "--norc";
            yield return "-e";
        }
        foreach (var option in command.Settings.Set)
        {
            if (option.Length > 1)
                yield return "-o";
            yield return option.Length > 1 ? option : $"-{option}";
        }
        if (shell != "bash")
            yield break;
        foreach (
            var option in command.Settings.Startup is null
                ? command.Settings.Shopt
                : [.. command.Settings.Shopt, "expand_aliases"]
        )
        {
            yield return "-O";
            yield return option;
        }
    }

    private int RunPowerShell()
    {
        foreach (var (variable, value) in command.Script.Variables)
            _environment[variable] = value;
        // On pwsh's own command line, words that look like parameters would be taken apart.
        var arguments = $"$args = @({string.Join(", ", command.Arguments.Words.Select(PowerShellScript.Quote))}); ";
        return RunFile(
            [.. InterpreterWords(), "-NoLogo", "-NoProfile", "-File"],
            $"\uFEFF{PowerShellErrexit}{arguments}{command.Script.Code}",
            "script.ps1",
            []
        );
    }

    // The folder is private, because interpreters look for modules beside the script.
    private int RunFile(
        IReadOnlyList<string> interpreter,
        string code,
        string fileName,
        IReadOnlyList<string> arguments
    )
    {
        var folder = Directory.CreateTempSubdirectory("snab-");
        try
        {
            var path = Path.Join(folder.FullName, fileName);
            File.WriteAllBytes(path, OsText.Encode(code));
            return Start([.. interpreter, path, .. arguments]);
        }
        finally
        {
            if (Directory.Exists(folder.FullName))
                folder.Delete(recursive: true);
        }
    }

    private IReadOnlyList<string> InterpreterWords() =>
        command.Interpreter.Words.Count > 0 ? command.Interpreter.Words : [ProgramSearch.DefaultShell];

    private int Start(IReadOnlyList<string> words)
    {
        var program = ProgramSearch.Find(words[0], context)
            ?? throw new SnabException(
                FailureKind.CommandFailed,
                $"the interpreter '{words[0]}' was not found",
                mend: "install it, or put it on PATH"
            )
            {
                ExitCode = 127,
            };
        return ProcessRunner.Run(program, words, context with { Environment = _environment });
    }
}
